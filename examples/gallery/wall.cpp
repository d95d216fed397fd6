#include "wall.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace gallery {

namespace {

struct Row {
    float centre;
    float height;
};
constexpr std::array<Row, 3> kRows{{{0.78F, 0.86F}, {2.1F, 1.16F}, {3.42F, 0.86F}}};
constexpr float kGap = 0.32F;
constexpr float kFrameWidth = 0.3F;  // With its shadow.
constexpr float kWallHeight = 5.2F;
constexpr float kFloorDepth = 4.5F;
constexpr float kLampSpacing = 2.6F;
constexpr float kFogStart = 5;
constexpr float kFogEnd = 13;
constexpr D3DCOLOR kFogColour = 0x0a1015;

struct Vertex {
    float x, y, z, u, v;
};
using Vertices = std::vector<Vertex>;

void add_quad(Vertices& vertices, const Area& area, const Area& part) {
    const Vertex top_right{area.right, area.top, 0, part.right, part.top};
    const Vertex bottom_left{area.left, area.bottom, 0, part.left, part.bottom};
    vertices.insert(vertices.end(), {{area.left, area.top, 0, part.left, part.top},
                                     top_right,
                                     bottom_left,
                                     bottom_left,
                                     top_right,
                                     {area.right, area.bottom, 0, part.right, part.bottom}});
}

Vertices quad(const Area& area, const Area& part = {0, 0, 1, 1}) {
    Vertices vertices;
    add_quad(vertices, area, part);
    return vertices;
}

// Eight quads around the picture, which overlap its edge.
void add_frame(Vertices& vertices, const Area& picture) {
    constexpr float kOut = kFrameWidth * Decor::kOutside;
    constexpr float kIn = kFrameWidth - kOut;
    constexpr std::array kCuts{0.0F, Decor::kBorder, 1 - Decor::kBorder, 1.0F};
    const std::array x{picture.left - kOut, picture.left + kIn, picture.right - kIn, picture.right + kOut};
    const std::array y{picture.top + kOut, picture.top - kIn, picture.bottom + kIn, picture.bottom - kOut};
    for (const size_t piece : {0, 1, 2, 3, 5, 6, 7, 8}) {
        const size_t column = piece % 3;
        const size_t row = piece / 3;
        add_quad(vertices, {x[column], y[row], x[column + 1], y[row + 1]},
                 {kCuts[column], kCuts[row], kCuts[column + 1], kCuts[row + 1]});
    }
}

void draw_quads(IDirect3DDevice9& device, IDirect3DTexture9* texture, const Vertices& vertices,
                D3DTEXTUREADDRESS along = D3DTADDRESS_CLAMP) {
    if (vertices.empty()) return;
    device.SetTexture(0, texture);
    device.SetSamplerState(0, D3DSAMP_ADDRESSU, along);
    example::check(device.DrawPrimitiveUP(D3DPT_TRIANGLELIST, static_cast<UINT>(vertices.size() / 3), vertices.data(),
                                          sizeof(Vertex)),
                   "draw");
}

Vertices strip(float from, float to, float height) {
    return quad({from, height, to, 0}, {from / kLampSpacing, 0, to / kLampSpacing, 1});
}

}  // namespace

Wall::Wall(IDirect3DDevice9& device, std::vector<Picture> pictures)
    : device_(device), pictures_(std::move(pictures)), decor_(device) {
    hang();
}

// Each picture goes on the shortest row. Rows are then spread to one length, so that the wall repeats without a seam.
void Wall::hang() {
    std::array<std::vector<Hanging>, kRows.size()> rows;
    std::array<float, kRows.size()> ends{};
    for (const Picture& picture : pictures_) {
        const auto shortest = static_cast<size_t>(std::ranges::min_element(ends) - ends.begin());
        const Row& row = kRows[shortest];
        const float height = row.height * std::clamp(2.5F / picture.shape, 0.25F, 1.0F);
        const float width = height * std::clamp(picture.shape, 0.25F, 10.0F);
        float& end = ends[shortest];
        rows[shortest].push_back(
            {picture.texture.get(), {end, row.centre + height / 2, end + width, row.centre - height / 2}});
        end += width + kGap;
    }
    length_ = std::ceil(std::ranges::max(ends) / kLampSpacing) * kLampSpacing;
    for (size_t row = 0; row < rows.size(); ++row) {
        float shift = 0;
        for (Hanging hanging : rows[row]) {
            hanging.area.left += shift;
            hanging.area.right += shift;
            hangings_.push_back(hanging);
            shift += (length_ - ends[row]) / static_cast<float>(rows[row].size());
        }
    }
}

void Wall::set_state() {
    device_.SetFVF(D3DFVF_XYZ | D3DFVF_TEX1);
    device_.SetRenderState(D3DRS_LIGHTING, FALSE);
    device_.SetRenderState(D3DRS_CULLMODE, D3DCULL_NONE);
    device_.SetRenderState(D3DRS_ALPHABLENDENABLE, TRUE);
    device_.SetRenderState(D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    device_.SetRenderState(D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
    device_.SetRenderState(D3DRS_FOGENABLE, TRUE);
    device_.SetRenderState(D3DRS_FOGTABLEMODE, D3DFOG_LINEAR);
    device_.SetRenderState(D3DRS_FOGCOLOR, kFogColour);
    device_.SetRenderState(D3DRS_FOGSTART, std::bit_cast<DWORD>(kFogStart));
    device_.SetRenderState(D3DRS_FOGEND, std::bit_cast<DWORD>(kFogEnd));
    device_.SetSamplerState(0, D3DSAMP_ADDRESSV, D3DTADDRESS_CLAMP);
    for (const auto filter : {D3DSAMP_MINFILTER, D3DSAMP_MAGFILTER, D3DSAMP_MIPFILTER}) {
        device_.SetSamplerState(0, filter, D3DTEXF_LINEAR);
    }
}

// Only pictures that are drawn need video memory, so the culling decides how much the scene needs.
std::vector<Wall::Hanging> Wall::visible(const D3DXMATRIX& view_projection, float from, float to) const {
    const auto project = [&](float x, float y) {
        const D3DXVECTOR3 point(x, y, 0);
        D3DXVECTOR4 clip;
        return *D3DXVec3Transform(&clip, &point, &view_projection);
    };
    std::vector<Hanging> found;
    for (auto lap = static_cast<int>(std::floor(from / length_)); static_cast<float>(lap) * length_ < to; ++lap) {
        for (Hanging hanging : hangings_) {
            Area& area = hanging.area;
            area.left += static_cast<float>(lap) * length_;
            area.right += static_cast<float>(lap) * length_;
            const D3DXVECTOR4 start = project(area.left - kFrameWidth, area.top);
            const D3DXVECTOR4 end = project(area.right + 2 * kFrameWidth, area.bottom);
            if (end.x > -end.w && start.x < start.w && start.w < kFogEnd) found.push_back(hanging);
        }
    }
    return found;
}

void Wall::draw_wall(std::span<const Hanging> hangings, float from, float to) {
    draw_quads(device_, decor_.wall.get(), strip(from, to, kWallHeight), D3DTADDRESS_WRAP);
    Vertices frames;
    for (const Hanging& hanging : hangings) {
        draw_quads(device_, hanging.texture, quad(hanging.area));
        add_frame(frames, hanging.area);
    }
    draw_quads(device_, decor_.frame.get(), frames);
}

void Wall::draw(float distance, example::Size size) {
    // The camera sways twice a lap, and is back where it began after each.
    const float along = std::fmod(distance, length_);
    const float sway = std::sin(4 * D3DX_PI * along / length_);
    const D3DXVECTOR3 eye(along, 1.55F + 0.35F * sway, -4.9F + 0.7F * sway);
    const D3DXVECTOR3 target(along + 3.6F - 0.8F * sway, 1.6F, 0);
    const D3DXVECTOR3 up(0, 1, 0);
    D3DXMATRIX view;
    D3DXMATRIX projection;
    D3DXMatrixLookAtLH(&view, &eye, &target, &up);
    D3DXMatrixPerspectiveFovLH(&projection, 0.95F, static_cast<float>(size.width) / static_cast<float>(size.height),
                               0.5F, 2 * kFogEnd);
    device_.SetTransform(D3DTS_VIEW, &view);
    device_.SetTransform(D3DTS_PROJECTION, &projection);
    device_.Clear(0, nullptr, D3DCLEAR_TARGET, kFogColour, 0, 0);
    set_state();

    // Back to front, so no depth buffer is needed: the reflection, the floor over it, then the wall.
    const float from = along - kFogEnd;
    const float to = along + 2 * kFogEnd;
    const std::vector<Hanging> hangings = visible(view * projection, from, to);
    D3DXMATRIX world;
    device_.SetTransform(D3DTS_WORLD, D3DXMatrixScaling(&world, 1, -1, 1));
    draw_wall(hangings, from, to);
    device_.SetTransform(D3DTS_WORLD, D3DXMatrixRotationX(&world, -D3DX_PI / 2));
    draw_quads(device_, decor_.floor.get(), quad({from, kFloorDepth, to, 0}, {0, 1, 1, 0}));
    device_.SetTransform(D3DTS_WORLD, D3DXMatrixIdentity(&world));
    draw_wall(hangings, from, to);
}

}  // namespace gallery
