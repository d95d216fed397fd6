// Direct3D's calls that move pixels between images. Each checks its rules first, and changes nothing if they refuse.
#pragma once

#include "resource/image.hpp"
#include "rules/transfers.hpp"

namespace tidepool::resource {

Status update_texture(Image& from, Image& to);
Status update_surface(const Surface& from, const RECT* from_rect, const Surface& to, const POINT* to_point);
Status get_render_target_data(const Surface& from, const Surface& to);
Status stretch_rect(const Surface& from, const RECT* from_rect, const Surface& to, const RECT* to_rect,
                    D3DTEXTUREFILTERTYPE filter, bool in_scene);
Status color_fill(const Surface& surface, const RECT* rect, D3DCOLOR color);

// What the calls above rest on. It takes any two pools, formats and sample counts; only the GPU scales.
Status copy_pixels(const Surface& from, const Surface& to, const rules::Regions& regions, bool linear = false);

rules::Surface as_rules_see(const Surface& surface);

}  // namespace tidepool::resource
