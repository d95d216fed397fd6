#include "gpu/objects.hpp"

namespace tidepool::gpu {

Buffer::Buffer(const Context& context, uint64_t size) : Object(context) {
    const Functions& vk = context.vk;
    constexpr VkBufferUsageFlags kUses =
        VK_BUFFER_USAGE_TRANSFER_DST_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    buffer_ = context.create(vk.vkCreateBuffer, vk.vkDestroyBuffer,
                             {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = kUses},
                             "create a buffer");
    vk.vkGetBufferMemoryRequirements(context.device, *buffer_, &needs_);
    // Buffers share blocks with images, and must not share a page with one.
    const uint64_t page = context.adapter->limits().bufferImageGranularity;
    needs_.alignment = std::max(needs_.alignment, page);
    needs_.size = round_up(needs_.size, page);
}

void Buffer::bind(const MemoryBlock& block, uint64_t offset) {
    check(context_.vk.vkBindBufferMemory(context_.device, *buffer_, block.memory(), offset), "bind a buffer");
}

Image::Image(const Context& context, const ImageInfo& info) : Object(context), info_(info) {
    const Functions& vk = context.vk;
    const bool has_srgb = plan().srgb != VK_FORMAT_UNDEFINED;
    // Naming the formats of its views lets a driver keep the image compressed.
    const std::array view_formats{plan().linear, plan().srgb};
    const VkImageFormatListCreateInfo list{.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
                                           .viewFormatCount = 2,
                                           .pViewFormats = view_formats.data()};
    VkImageCreateInfo create{
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = has_srgb ? &list : nullptr,
        .imageType = info.type == VK_IMAGE_VIEW_TYPE_3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = plan().linear,
        .extent = {info.extent.width, info.extent.height, info.extent.depth},
        .mipLevels = info.levels,
        .arrayLayers = info.layers(),
        .samples = static_cast<VkSampleCountFlagBits>(info.samples),
        .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT};
    if (has_srgb) create.flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    if (info.type == VK_IMAGE_VIEW_TYPE_CUBE) create.flags |= VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
    if (info.attachment)
        create.usage |=
            plan().is_depth() ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    image_ = context.create(vk.vkCreateImage, vk.vkDestroyImage, create, "create an image");
    vk.vkGetImageMemoryRequirements(context.device, *image_, &needs_);
}

Image::Image(const Context& context, const ImageInfo& info, VkImage borrowed)
    : Object(context), info_(info), image_(context.device, borrowed, nullptr) {}

void Image::bind(const MemoryBlock& block, uint64_t offset) {
    check(context_.vk.vkBindImageMemory(context_.device, *image_, block.memory(), offset), "bind an image");
}

VkImageView Image::view(const ViewKey& key) {
    for (const View& view : views_) {
        if (view.key == key) return *view.handle;
    }
    const bool whole_image = key.kind == ViewKey::Kind::whole;
    VkImageViewCreateInfo create{
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = *image_,
        .viewType = whole_image ? info_.type : VK_IMAGE_VIEW_TYPE_2D,
        .format = plan().view_format(key.srgb),
        .subresourceRange =
            whole_image ? whole() : VkImageSubresourceRange{plan().aspects, key.part.level, 1, key.part.face, 1}};
    if (key.kind != ViewKey::Kind::attachment) {
        create.components = plan().swizzle;
        create.subresourceRange.aspectMask = plan().pixel_aspect();
    }
    views_.push_back(
        {key, context_.create(context_.vk.vkCreateImageView, context_.vk.vkDestroyImageView, create, "create a view")});
    return *views_.back().handle;
}

}  // namespace tidepool::gpu
