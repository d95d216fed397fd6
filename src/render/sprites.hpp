// Points that are larger than the Vulkan device's, drawn as squares. Each vertex is repeated for four corners, and the
// vertex shader moves them apart.
#pragma once

#include "render/renderer.hpp"

namespace tidepool::render {

bool may_outgrow_vulkan_points(const Renderer& renderer, const DrawCall& call);
Status draw_points_as_squares(Renderer& renderer, const DrawCall& call);

}  // namespace tidepool::render
