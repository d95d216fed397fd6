// ComposeRects: glyphs from one D3DFMT_A1 image, combined into another.
#pragma once

#include <span>

#include "base/status.hpp"
#include "format/pixels.hpp"

namespace tidepool::format {

struct Composition {
    std::span<const D3DCOMPOSERECTDESC> glyphs;
    std::span<const D3DCOMPOSERECTDESTINATION> places;
    D3DCOMPOSERECTSOP operation = D3DCOMPOSERECTS_COPY;
    int32_t x_offset = 0;
    int32_t y_offset = 0;
};

// Refuses an unknown operation, and a place whose glyph is not in `glyphs` or not inside the source.
Status check_composition(const Composition& composition, const Extent& source);

// For a composition that passed: the bounds of what it writes.
Box composed_region(const Composition& composition, const Extent& destination);

// For a composition that passed. Clips to the destination.
void compose(const Composition& composition, const ConstPixels& from, const Pixels& to);

}  // namespace tidepool::format
