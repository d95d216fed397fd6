// The worker's ways of moving pixels and bytes.
#pragma once

#include "format/pixels.hpp"
#include "gpu/painter.hpp"

namespace tidepool::gpu {

// Rows of pixels in host memory.
struct HostRows {
    VkBuffer buffer = VK_NULL_HANDLE;
    uint64_t offset = 0;
    uint32_t row_pixels = 0;  // Zero if the rows are packed.

    static HostRows of(VkBuffer buffer, uint64_t offset, const format::Pixels& layout) {
        return {buffer, offset,
                static_cast<uint32_t>(layout.row_pitch / layout.info->block_bytes * layout.info->block_width)};
    }
};

class Transfers {
public:
    Transfers(const Context& context, Recorder& recorder, RenderPass& pass, Painter& painter)
        : vk_(context.vk), recorder_(recorder), pass_(pass), painter_(painter) {}

    void upload(const HostRows& from, const Region& to, bool disjoint);
    void upload(VkBuffer from, const VkBufferCopy& range, Buffer& to, bool disjoint);
    void download(const Region& from, const HostRows& to);

    // For an image that is not block-compressed.
    void zero(Image& image);

    // Bit for bit, between regions of one size, format and sample count that do not overlap.
    void copy(const Region& from, const Region& to);
    // The same, from many samples to one.
    void resolve(const Region& from, const Region& to);
    // Samples `from`, which has one sample, and draws it over `to`. `ramp` is a row of 256 colours to look each channel
    // up in.
    void stretch(const Region& from, const Region& to, bool linear, Image* ramp = nullptr);
    // Draws one depth, with a bias, over all of a depth buffer.
    void draw_depth(const Surface& to, float depth, float bias);

    void generate_mips(Image& image, bool linear);

private:
    const Functions& vk_;
    Recorder& recorder_;
    RenderPass& pass_;
    Painter& painter_;
};

}  // namespace tidepool::gpu
