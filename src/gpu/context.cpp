#include "gpu/context.hpp"

#include <thread>

#include "base/status.hpp"

namespace tidepool::gpu {
namespace {

VkPhysicalDeviceFeatures wanted_features(const VkPhysicalDeviceFeatures& offered) {
    return {.robustBufferAccess = VK_TRUE,  // Programs draw past the ends of their buffers.
            .fullDrawIndexUint32 = offered.fullDrawIndexUint32,
            .independentBlend = offered.independentBlend,
            .geometryShader = offered.geometryShader,
            .depthClamp = offered.depthClamp,
            .fillModeNonSolid = offered.fillModeNonSolid,
            .largePoints = offered.largePoints,
            .samplerAnisotropy = offered.samplerAnisotropy,
            .textureCompressionBC = offered.textureCompressionBC,
            .occlusionQueryPrecise = offered.occlusionQueryPrecise,
            .shaderClipDistance = offered.shaderClipDistance};
}

bool can_import_pages(const Adapter& adapter) {
    const Functions& vk = adapter.instance().functions();
    const auto offered = enumerate<VkExtensionProperties>("list extensions", vk.vkEnumerateDeviceExtensionProperties,
                                                          adapter.handle(), nullptr);
    if (!has_extension(offered, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME)) return false;
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT host{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 properties{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &host};
    vk.vkGetPhysicalDeviceProperties2(adapter.handle(), &properties);
    return host.minImportedHostPointerAlignment <= kImportPage;
}

}  // namespace

Context::Context(std::shared_ptr<const Adapter> chosen)
    : adapter(std::move(chosen)), vk(adapter->instance().functions()) {
    VkPhysicalDeviceVulkan12Features offered{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
    VkPhysicalDeviceFeatures2 query{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &offered};
    vk.vkGetPhysicalDeviceFeatures2(adapter->handle(), &query);
    has_mirror_once = offered.samplerMirrorClampToEdge != 0;

    VkPhysicalDeviceVulkan13Features features13{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                .shaderDemoteToHelperInvocation = VK_TRUE,
                                                .dynamicRendering = VK_TRUE,
                                                .maintenance4 = VK_TRUE};
    VkPhysicalDeviceVulkan12Features features12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                .pNext = &features13,
                                                .samplerMirrorClampToEdge = offered.samplerMirrorClampToEdge,
                                                .hostQueryReset = VK_TRUE,
                                                .timelineSemaphore = VK_TRUE};
    VkPhysicalDeviceCustomBorderColorFeaturesEXT border{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_FEATURES_EXT,
        .customBorderColors = VK_TRUE,
        .customBorderColorWithoutFormat = VK_TRUE};
    VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT seams{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NON_SEAMLESS_CUBE_MAP_FEATURES_EXT, .nonSeamlessCubeMap = VK_TRUE};
    std::vector<const char*> names;
    void* chain = &features12;
    const auto enable_with = [&](const char* name, auto& features) {
        names.push_back(name);
        features.pNext = std::exchange(chain, &features);
    };
    const Extensions& extensions = adapter->extensions();
    if (extensions.swapchain) names.push_back(VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (extensions.memory_budget) names.push_back(VK_EXT_MEMORY_BUDGET_EXTENSION_NAME);
    imports_host_memory = can_import_pages(*adapter);
    if (imports_host_memory) names.push_back(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    if (extensions.push_descriptor) names.push_back(VK_KHR_PUSH_DESCRIPTOR_EXTENSION_NAME);
    if (extensions.custom_border_color) enable_with(VK_EXT_CUSTOM_BORDER_COLOR_EXTENSION_NAME, border);
    if (extensions.non_seamless_cube_map) enable_with(VK_EXT_NON_SEAMLESS_CUBE_MAP_EXTENSION_NAME, seams);

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue_info{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                             .queueFamilyIndex = adapter->queue_family(),
                                             .queueCount = 1,
                                             .pQueuePriorities = &priority};
    const VkPhysicalDeviceFeatures features = wanted_features(adapter->features());
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = chain,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue_info,
                                  .enabledExtensionCount = static_cast<uint32_t>(names.size()),
                                  .ppEnabledExtensionNames = names.data(),
                                  .pEnabledFeatures = &features};
    check(vk.vkCreateDevice(adapter->handle(), &info, nullptr, &device), "create a device");
    vk.load(device);
    vk.vkGetDeviceQueue(device, adapter->queue_family(), 0, &queue);
}

Context::~Context() {
    vk.vkDestroyDevice(device, nullptr);
}

uint32_t Context::memory_type(uint32_t allowed, VkMemoryPropertyFlags wanted, VkMemoryPropertyFlags needed) const {
    const VkPhysicalDeviceMemoryProperties& memory = adapter->memory();
    for (const VkMemoryPropertyFlags flags : {wanted, needed}) {
        for (uint32_t type = 0; type < memory.memoryTypeCount; ++type) {
            if ((allowed >> type & 1) != 0 && (memory.memoryTypes[type].propertyFlags & flags) == flags) return type;
        }
    }
    throw Failure(
        refuse(D3DERR_DRIVERINTERNALERROR, "no Vulkan memory type among {:#x} has the flags {:#x}", allowed, needed));
}

void Context::drain() const {
    // Whoever drains is about to destroy what the queue uses, so a wait that only lacked memory is tried again.
    for (int attempt = 0; attempt < 100; ++attempt) {
        const VkResult result = vk.vkDeviceWaitIdle(device);
        if (result == VK_SUCCESS || result == VK_ERROR_DEVICE_LOST) return;
        std::this_thread::yield();
    }
}

}  // namespace tidepool::gpu
