// Draws triangles as N-patches, and keeps the result for as long as what it was made from stays the same.
#pragma once

#include <string>
#include <unordered_map>

#include "render/draw_sources.hpp"
#include "render/generated.hpp"

namespace tidepool::render {

class CurvedTriangles {
public:
    explicit CurvedTriangles(Renderer& renderer) : renderer_(renderer) {}

    // False also where N-patches would look just like the triangles.
    bool applies_to(const DrawCall& call) const;
    Status draw(const DrawCall& call);

private:
    struct Entry {
        std::string version;
        std::optional<KeptMesh> mesh;
        uint64_t last_frame = 0;
    };

    // Sets identity_ and version_. False for a draw whose data is not expected to last.
    bool identify(const DrawCall& call);
    // Fills mesh_.
    Result<Ref<Declaration>> tessellate(const DrawCall& call);
    Status draw_once(const DrawCall& call);
    Status draw_and_keep(const DrawCall& call, Entry& entry);
    void drop_mesh(Entry& entry);
    void drop_unused(uint64_t frames);

    Renderer& renderer_;
    std::unordered_map<std::string, Entry> by_identity_;
    uint64_t kept_bytes_ = 0;
    uint64_t swept_frame_ = 0;

    // Of the draw in hand. They are members so that their memory serves again.
    std::string identity_;  // Which mesh it is.
    std::string version_;   // What may differ from frame to frame for one mesh.
    tessellation::Mesh mesh_;
};

}  // namespace tidepool::render
