// The plain conversion of one row, straight from the table. The fast paths are tested against it. It takes every
// format whose blocks are one pixel high.
#pragma once

#include "format/convert.hpp"

namespace tidepool::format {

void decode_row(const Info& info, const std::byte* from, std::span<Color> colors, const Palette* palette);
void encode_row(const Info& info, std::span<const Color> colors, std::byte* to, const Palette* palette);

}  // namespace tidepool::format
