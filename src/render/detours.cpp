#include "render/detours.hpp"

#include <cmath>

#include "render/sprites.hpp"

namespace tidepool::render {

Detours::Detours(Renderer& renderer)
    : renderer_(renderer),
      has_small_points_(renderer.card().adapter().hardware().max_point_size <
                        renderer.card().capabilities().caps().MaxPointSize),
      software_(renderer),
      patches_(renderer),
      curved_(renderer) {
    choose_least_segments();
}

void Detours::choose_least_segments() {
    // One segment is Direct3D 8's default. In Direct3D 9 it can still be displaced, or cut adaptively.
    least_segments_ = renderer_.card().capabilities().api() == rules::Api::d3d8 ? std::nextafter(1.F, 2.F) : 1;
    if (has_small_points_ || software_.watches_draws()) least_segments_ = -INFINITY;
}

Status Detours::process_vertices(const ProcessRequest& request) {
    TP_TRY(software_.process(request));
    choose_least_segments();
    return {};
}

D3DCLIPSTATUS9& Detours::clip_status() {
    D3DCLIPSTATUS9& status = software_.clip_status();
    choose_least_segments();
    return status;
}

Status Detours::take_detour(const DrawCall& call) {
    const resource::Card& card = renderer_.card();
    if (call.primitives == 0 || call.primitives > card.capabilities().caps().MaxPrimitiveCount || card.is_lost())
        return renderer_.draw(call);
    // A draw of nothing gets the renderer's other checks.
    DrawCall nothing = call;
    nothing.primitives = 0;
    TP_TRY(renderer_.draw(nothing));

    software_.add_to_clip_status(call);
    if (curved_.applies_to(call)) return curved_.draw(call);
    TP_TRY_VALUE(stream, software_.stream_to_draw(call));
    const Substitute<field::StreamSource> source(renderer_, 0, stream);
    if (has_small_points_ && may_outgrow_vulkan_points(renderer_, call)) return draw_points_as_squares(renderer_, call);
    return renderer_.draw(call);
}

}  // namespace tidepool::render
