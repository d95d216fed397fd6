#include "rules/regions.hpp"

#include "format/pixels.hpp"
#include "rules/descriptions.hpp"

namespace tidepool::rules {

Status check_inside(std::string_view role, const Box& region, const Extent& level) {
    if (region.fits(level)) return {};
    return invalid_call("the {} region {} is empty, inverted or not inside its level of {}", role, region_text(region),
                        extent_text(level));
}

Status check_whole_blocks(std::string_view role, const Box& region, const Extent& level, D3DFORMAT format) {
    const format::Info& info = format::info(format);
    if (!info.has_blocks()) return {};
    const Box rounded = format::round_to_blocks(info, region, level);
    if (rounded == region) return {};
    return invalid_call("the {} region {} cuts through the {}x{} blocks of {}; use {}", role, region_text(region),
                        info.block_width, info.block_height, format, region_text(rounded));
}

}  // namespace tidepool::rules
