// Meshes in D3DPOOL_MANAGED, which survive a lost device without help.
#pragma once

#include <d3dx9.h>

#include <vector>

#include "common/com.hpp"

namespace shadows {

struct Vertex {
    D3DXVECTOR3 position;
    D3DXVECTOR3 normal;
};

class Mesh {
public:
    Mesh(IDirect3DDevice9& device, const std::vector<Vertex>& vertices, const std::vector<WORD>& indices);

    void draw(IDirect3DDevice9& device) const;

private:
    example::Com<IDirect3DVertexBuffer9> vertices_;
    example::Com<IDirect3DIndexBuffer9> indices_;
    UINT vertex_count_;
    UINT triangle_count_;
};

// From -1 to 1 on each axis.
Mesh make_cube(IDirect3DDevice9& device);
// Around the y axis. With no ring radius it is a sphere.
Mesh make_torus(IDirect3DDevice9& device, float ring_radius, float tube_radius);

}  // namespace shadows
