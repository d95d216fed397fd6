// BMP and DDS describe a pixel by a bit mask for each channel.
#pragma once

#include <array>
#include <memory>

#include "base/status.hpp"
#include "format/table.hpp"

namespace tidepool::image {

using Masks = std::array<uint32_t, 4>;  // Red, green, blue, alpha.

// For a format of at most 32 bits.
Masks masks_of(const format::Info& info);

const format::Info* find_by_masks(format::Family family, uint32_t bits, const Masks& masks);

struct Layout {
    const format::Info* info;
    D3DFORMAT nearest_format;
    std::shared_ptr<const format::Info> owned;  // Set if the table lacks the layout.
};

// Any colour layout of 8 to 32 bits whose masks are runs of bits.
Result<Layout> rgb_layout(uint32_t bits, const Masks& masks);

}  // namespace tidepool::image
