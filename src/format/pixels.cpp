#include "format/pixels.hpp"

#include <cstring>
#include <limits>

namespace tidepool::format {

uint64_t packed_bytes(const Info& info, const Extent& extent) {
    uint64_t bytes = 0;
    const uint64_t rows = uint64_t{row_count(info, extent.height)} * extent.depth;
    return __builtin_mul_overflow(row_bytes(info, extent.width), rows, &bytes) ? std::numeric_limits<uint64_t>::max()
                                                                               : bytes;
}

Box round_to_blocks(const Info& info, const Box& box, const Extent& image) {
    const Box rounded{box.left - box.left % info.block_width,
                      box.top - box.top % info.block_height,
                      round_up(box.right, info.block_width),
                      round_up(box.bottom, info.block_height),
                      box.front,
                      box.back};
    return rounded.intersection(Box::of(image));
}

void copy(const ConstPixels& from, const Pixels& to) {
    const auto bytes = static_cast<size_t>(row_bytes(*from.info, from.extent.width));
    const uint32_t rows = row_count(*from.info, from.extent.height);
    for (uint32_t slice = 0; slice < from.extent.depth; ++slice) {
        if (from.row_pitch == bytes && to.row_pitch == bytes) {
            std::memcpy(to.row(0, slice), from.row(0, slice), bytes * rows);
            continue;
        }
        for (uint32_t row = 0; row < rows; ++row) std::memcpy(to.row(row, slice), from.row(row, slice), bytes);
    }
}

}  // namespace tidepool::format
