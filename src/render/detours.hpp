// Sends a draw to the renderer: at once, or after the CPU's work on its vertices.
#pragma once

#include "render/curved_triangles.hpp"
#include "render/patches.hpp"
#include "render/software_vertices.hpp"

namespace tidepool::render {

class Detours {
public:
    explicit Detours(Renderer& renderer);

    Status draw(const DrawCall& call) {
        if (renderer_.state().patch_segments < least_segments_) [[likely]]
            return renderer_.draw(call);
        return take_detour(call);
    }

    Patches& patches() { return patches_; }
    Status process_vertices(const ProcessRequest& request);
    D3DCLIPSTATUS9& clip_status();

private:
    Status take_detour(const DrawCall& call);
    void choose_least_segments();

    Renderer& renderer_;
    // Below this N-patch mode no draw needs a detour, so that one comparison rules out every kind.
    float least_segments_ = 0;
    bool has_small_points_;
    SoftwareVertices software_;
    Patches patches_;
    CurvedTriangles curved_;
};

}  // namespace tidepool::render
