#include "support/discrete_card.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <mutex>

#include "support/vulkan_hooks.hpp"

namespace tidepool::testing {
namespace {

enum MemoryType : uint8_t { kUnmappable, kIncoherent, kCoherent };

constexpr VkDeviceSize kImageAlignment = 65536;
constexpr VkDeviceSize kBufferAlignment = 1024;
constexpr uint32_t kMostAllocations = 4096;

struct Allocation {
    uint32_t type;
    uint64_t size;
};

std::mutex allocations_mutex;
std::map<VkDeviceMemory, Allocation> allocations;

uint32_t type_of(VkDeviceMemory memory) {
    const std::scoped_lock held(allocations_mutex);
    return allocations.at(memory).type;
}

bool is_missing(VkFormat format) {
    return format == VK_FORMAT_D24_UNORM_S8_UINT || format == VK_FORMAT_X8_D24_UNORM_PACK32 ||
           format == VK_FORMAT_A4R4G4B4_UNORM_PACK16 ||
           (format >= VK_FORMAT_BC1_RGB_UNORM_BLOCK && format <= VK_FORMAT_BC7_SRGB_BLOCK);
}

void describe_the_card() {
    TP_HOOK(vkGetPhysicalDeviceProperties2, [](auto real, auto device, auto* out) {
        real(device, out);
        out->properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
        VkPhysicalDeviceLimits& limits = out->properties.limits;
        limits.maxMemoryAllocationCount = kMostAllocations;
        limits.bufferImageGranularity = kBufferAlignment;
        limits.minUniformBufferOffsetAlignment = limits.minStorageBufferOffsetAlignment = limits.nonCoherentAtomSize =
            256;
    });
    TP_HOOK(vkGetPhysicalDeviceFeatures2, [](auto real, auto device, auto* out) {
        real(device, out);
        out->features.textureCompressionBC = VK_FALSE;
    });
    TP_HOOK(vkGetPhysicalDeviceFormatProperties, [](auto real, auto device, VkFormat format, auto* out) {
        real(device, format, out);
        if (is_missing(format)) *out = {};
    });
    TP_HOOK(vkEnumerateDeviceExtensionProperties, [](auto, auto, auto, uint32_t* count, VkExtensionProperties* out) {
        constexpr VkExtensionProperties kOffered[] = {{VK_KHR_SWAPCHAIN_EXTENSION_NAME},
                                                      {VK_EXT_MEMORY_BUDGET_EXTENSION_NAME}};
        *count = DiscreteCard::reports_budget ? 2 : 1;
        if (out != nullptr) std::copy_n(kOffered, *count, out);
        return VK_SUCCESS;
    });
    TP_HOOK(vkCreateDevice, [](auto real, auto adapter, const VkDeviceCreateInfo* info, auto* callbacks, auto* out) {
        VkDeviceCreateInfo without_budget = *info;
        without_budget.enabledExtensionCount -= DiscreteCard::reports_budget ? 1 : 0;
        return real(adapter, &without_budget, callbacks, out);
    });
    TP_HOOK(vkGetPhysicalDeviceMemoryProperties2, [](auto, auto, VkPhysicalDeviceMemoryProperties2* out) {
        out->memoryProperties = {3,
                                 {{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 1},
                                  {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, 0},
                                  {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 0}},
                                 2,
                                 {{uint64_t{8} << 30, 0}, {DiscreteCard::kHeapBytes, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}};
        if (auto* budget = static_cast<VkPhysicalDeviceMemoryBudgetPropertiesEXT*>(out->pNext)) {
            budget->heapBudget[1] = DiscreteCard::available;
            budget->heapUsage[1] = DiscreteCard::video_bytes;
        }
    });
}

void keep_memory_limits() {
    TP_HOOK(vkGetImageMemoryRequirements, [](auto real, auto device, auto image, auto* out) {
        real(device, image, out);
        *out = {out->size, kImageAlignment, 1U << kUnmappable};
    });
    TP_HOOK(vkGetBufferMemoryRequirements, [](auto real, auto device, auto buffer, auto* out) {
        real(device, buffer, out);
        *out = {out->size, kBufferAlignment, 7};
    });
    TP_HOOK(vkBindImageMemory, [](auto real, auto device, auto image, auto memory, auto offset) {
        EXPECT_TRUE(offset % kImageAlignment == 0 && type_of(memory) == kUnmappable);
        return real(device, image, memory, offset);
    });
    TP_HOOK(vkBindBufferMemory, [](auto real, auto device, auto buffer, auto memory, auto offset) {
        EXPECT_EQ(offset % kBufferAlignment, 0U);
        return real(device, buffer, memory, offset);
    });
    TP_HOOK(vkMapMemory, [](auto real, auto device, auto memory, auto... rest) {
        EXPECT_EQ(type_of(memory), kCoherent) << "Tidepool flushes nothing";
        return real(device, memory, rest...);
    });
    TP_HOOK(vkAllocateMemory, [](auto real, auto device, const VkMemoryAllocateInfo* info, auto* callbacks, auto* out) {
        const std::scoped_lock held(allocations_mutex);
        const uint64_t video =
            DiscreteCard::video_bytes + (info->memoryTypeIndex == kUnmappable ? info->allocationSize : 0);
        if (allocations.size() == kMostAllocations) return VK_ERROR_TOO_MANY_OBJECTS;
        if (info->memoryTypeIndex == kUnmappable && video > DiscreteCard::available)
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        VkMemoryAllocateInfo passed = *info;
        passed.memoryTypeIndex = 0;
        const VkResult result = real(device, &passed, callbacks, out);
        if (result != VK_SUCCESS) return result;
        allocations[*out] = {info->memoryTypeIndex, info->allocationSize};
        DiscreteCard::video_bytes = video;
        DiscreteCard::peak_video_bytes = std::max(DiscreteCard::peak_video_bytes.load(), video);
        return result;
    });
    TP_HOOK(vkFreeMemory, [](auto real, auto device, auto memory, auto* callbacks) {
        const std::scoped_lock held(allocations_mutex);
        const Allocation freed = allocations.extract(memory).mapped();
        DiscreteCard::video_bytes -= freed.type == kUnmappable ? freed.size : 0;
        real(device, memory, callbacks);
    });
}

void keep_other_limits() {
    TP_HOOK(vkCreateImage, [](auto real, auto device, auto* info, auto... rest) {
        EXPECT_FALSE(is_missing(info->format)) << info->format;
        return real(device, info, rest...);
    });
    TP_HOOK(vkAcquireNextImageKHR, [](auto real, auto... arguments) {
        static std::atomic<int> calls;
        return ++calls % 3 == 0 ? VK_ERROR_OUT_OF_DATE_KHR : real(arguments...);
    });
    TP_HOOK(vkQueuePresentKHR, [](auto real, auto... arguments) {
        static std::atomic<int> calls;
        const VkResult result = real(arguments...);
        return ++calls % 5 == 0 ? VK_SUBOPTIMAL_KHR : result;
    });
}

class CardOfTheWholeProgram : public ::testing::Environment {
    void SetUp() override {
        if (std::getenv("TIDEPOOL_TEST_CARD") != nullptr) DiscreteCard::install();
    }
};

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): GoogleTest's main gives no later chance.
[[maybe_unused]] const auto* const kRegistered = ::testing::AddGlobalTestEnvironment(new CardOfTheWholeProgram);

}  // namespace

void DiscreteCard::install() {
    available = kHeapBytes;
    reports_budget = false;
    peak_video_bytes = 0;
    describe_the_card();
    keep_memory_limits();
    keep_other_limits();
    VulkanHooks::install();
}

}  // namespace tidepool::testing
