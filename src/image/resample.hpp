// The general path of transfer(): rows of floats, from and to formats without blocks.
#pragma once

#include "image/transfer.hpp"

namespace tidepool::image {

// What happens to colours on the way, besides filtering.
struct Recoloring {
    uint32_t color_key = 0;
    bool divides_by_alpha = false;
    bool from_gamma = false;
    // Filtering comes here.
    bool to_gamma = false;
    bool multiplies_by_alpha = false;
    format::Color scale{1, 1, 1, 1};
    format::Color bias{};

    bool operator==(const Recoloring&) const = default;
};

// Both boxes are whole. The filter's sRGB flags are already in `recoloring`.
void resample(const Source& from, const Target& to, const Filter& filter, const Recoloring& recoloring);

}  // namespace tidepool::image
