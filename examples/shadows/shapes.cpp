#include "shadows/shapes.hpp"

#include <cmath>
#include <cstring>

namespace shadows {
namespace {

using example::check;

template <typename Buffer, typename Item>
void fill_buffer(Buffer& buffer, const std::vector<Item>& items) {
    void* memory = nullptr;
    check(buffer.Lock(0, 0, &memory, 0), "lock a buffer");
    std::memcpy(memory, items.data(), items.size() * sizeof(Item));
    buffer.Unlock();
}

// Two triangles over `corner`, the vertex after it, and the two that come `row` vertices later.
void add_quad(std::vector<WORD>& indices, size_t corner, size_t row) {
    for (const size_t step : {size_t{0}, size_t{1}, row, row, size_t{1}, row + 1})
        indices.push_back(static_cast<WORD>(corner + step));
}

}  // namespace

Mesh::Mesh(IDirect3DDevice9& device, const std::vector<Vertex>& vertices, const std::vector<WORD>& indices)
    : vertex_count_(static_cast<UINT>(vertices.size())), triangle_count_(static_cast<UINT>(indices.size() / 3)) {
    check(device.CreateVertexBuffer(vertex_count_ * sizeof(Vertex), D3DUSAGE_WRITEONLY, 0, D3DPOOL_MANAGED,
                                    example::Out(vertices_), nullptr),
          "create a vertex buffer");
    check(device.CreateIndexBuffer(triangle_count_ * 3 * sizeof(WORD), D3DUSAGE_WRITEONLY, D3DFMT_INDEX16,
                                   D3DPOOL_MANAGED, example::Out(indices_), nullptr),
          "create an index buffer");
    fill_buffer(*vertices_, vertices);
    fill_buffer(*indices_, indices);
}

void Mesh::draw(IDirect3DDevice9& device) const {
    device.SetFVF(D3DFVF_XYZ | D3DFVF_NORMAL);
    device.SetStreamSource(0, vertices_.get(), 0, sizeof(Vertex));
    device.SetIndices(indices_.get());
    check(device.DrawIndexedPrimitive(D3DPT_TRIANGLELIST, 0, 0, vertex_count_, 0, triangle_count_), "draw a mesh");
}

Mesh make_cube(IDirect3DDevice9& device) {
    const D3DXVECTOR3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    std::vector<Vertex> vertices;
    std::vector<WORD> indices;
    for (int face = 0; face < 6; ++face) {
        const float side = face < 3 ? 1 : -1;
        const D3DXVECTOR3 normal = axes[face % 3] * side;
        add_quad(indices, vertices.size(), 2);
        for (const float v : {-1.F, 1.F}) {
            for (const float u : {-side, side})
                vertices.push_back({normal + axes[(face + 1) % 3] * u + axes[(face + 2) % 3] * v, normal});
        }
    }
    return {device, vertices, indices};
}

Mesh make_torus(IDirect3DDevice9& device, float ring_radius, float tube_radius) {
    constexpr int kSteps = 48;
    const float tube_arc = ring_radius > 0 ? 2 * D3DX_PI : D3DX_PI;
    std::vector<Vertex> vertices;
    std::vector<WORD> indices;
    for (int ring = 0; ring <= kSteps; ++ring) {
        const float around = 2 * D3DX_PI * static_cast<float>(ring) / kSteps;
        const D3DXVECTOR3 outward(std::cos(around), 0, std::sin(around));
        for (int tube = 0; tube <= kSteps; ++tube) {
            const float up = tube_arc * (static_cast<float>(tube) / kSteps - 0.5F);
            const D3DXVECTOR3 normal = outward * std::cos(up) + D3DXVECTOR3(0, std::sin(up), 0);
            if (ring < kSteps && tube < kSteps) add_quad(indices, vertices.size(), kSteps + 1);
            vertices.push_back({outward * ring_radius + normal * tube_radius, normal});
        }
    }
    return {device, vertices, indices};
}

}  // namespace shadows
