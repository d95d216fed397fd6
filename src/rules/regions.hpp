// What locks and transfers demand of a region. `role` names it in the reason, as in "the source region".
#pragma once

#include "base/geometry.hpp"
#include "base/status.hpp"

namespace tidepool::rules {

Status check_inside(std::string_view role, const Box& region, const Extent& level);

// Each edge lies between blocks, or is the level's own.
Status check_whole_blocks(std::string_view role, const Box& region, const Extent& level, D3DFORMAT format);

}  // namespace tidepool::rules
