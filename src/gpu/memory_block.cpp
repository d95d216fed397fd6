#include "gpu/memory_block.hpp"

namespace tidepool::gpu {

MemoryBlock::MemoryBlock(Context& context, uint64_t size, uint32_t type) : counter_(context.video_bytes), size_(size) {
    allocate(context, size, type);
    counter_ += counted_;
}

MemoryBlock::MemoryBlock(Context& context, uint64_t size) : counter_(context.host_bytes), size_(size) {
    const Functions& vk = context.vk;
    constexpr VkBufferUsageFlags kEveryUse = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                             VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                             VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    buffer_ = context.create(vk.vkCreateBuffer, vk.vkDestroyBuffer,
                             {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = kEveryUse},
                             "create a host buffer");
    VkMemoryRequirements needs{};
    vk.vkGetBufferMemoryRequirements(context.device, *buffer_, &needs);
    // Vulkan guarantees a coherent type, so nothing is ever flushed.
    constexpr VkMemoryPropertyFlags kMappable =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    allocate(context, needs.size,
             context.memory_type(needs.memoryTypeBits, kMappable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, kMappable));
    check(vk.vkBindBufferMemory(context.device, *buffer_, *memory_, 0), "bind a host buffer");
    void* mapping = nullptr;
    check(vk.vkMapMemory(context.device, *memory_, 0, VK_WHOLE_SIZE, 0, &mapping), "map a host buffer");
    data_ = static_cast<std::byte*>(mapping);
    counter_ += counted_;
}

void MemoryBlock::allocate(const Context& context, uint64_t size, uint32_t type) {
    memory_ = context.create(
        context.vk.vkAllocateMemory, context.vk.vkFreeMemory,
        {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type},
        "allocate memory");
    counted_ = size;
}

}  // namespace tidepool::gpu
