// Many small draws.
#include "stage.hpp"

namespace tidepool::bench {
namespace {

constexpr UINT kFrames = 10;

Times time_frames(Stage& stage, const std::function<void()>& draws) {
    return stage.time_warm([&] {
        for (UINT frame = 0; frame < kFrames; ++frame) stage.frame(draws);
    });
}

Times switch_textures(Stage& stage) {
    constexpr UINT kDraws = 2000;
    constexpr UINT kTextures = 250;
    const auto textures = stage.managed_textures(kTextures, 64);
    stage.bind_dots(kDraws);
    const Times times = time_frames(stage, [&] {
        for (UINT draw = 0; draw < kDraws; ++draw) {
            stage->SetTexture(0, textures[draw % kTextures].get());
            stage.draw_dot(draw);
        }
    });
    stage.expect(kDraws, [](UINT pixel) { return color_of(pixel % kTextures); });
    return times;
}

Times change_constants(Stage& stage) {
    constexpr UINT kDraws = 2000;
    // vs_2_0; dcl_position v0; m4x4 oPos, v0, c0; mov oD0, c4
    constexpr DWORD kVertexCode[] = {0xfffe0200, 0x0200001f, 0x80000000, 0x900f0000, 0x03000014, 0xc00f0000,
                                     0x90e40000, 0xa0e40000, 0x02000001, 0xd00f0000, 0xa0e40004, 0x0000ffff};
    // ps_2_0; dcl v0; mov oC0, v0
    constexpr DWORD kPixelCode[] = {0xffff0200, 0x0200001f, 0x80000000, 0x900f0000,
                                    0x02000001, 0x800f0800, 0x90e40000, 0x0000ffff};
    ComPtr<IDirect3DVertexShader9> vertex_shader;
    ComPtr<IDirect3DPixelShader9> pixel_shader;
    require(stage->CreateVertexShader(kVertexCode, vertex_shader.put()), "CreateVertexShader");
    require(stage->CreatePixelShader(kPixelCode, pixel_shader.put()), "CreatePixelShader");
    stage.bind_dots(1);
    stage->SetFVF(D3DFVF_XYZ);
    stage->SetVertexShader(vertex_shader.get());
    stage->SetPixelShader(pixel_shader.get());

    constexpr float kPixel = 2.0F / kScreenSide;
    std::vector<std::array<D3DXVECTOR4, 5>> constants;
    for (UINT draw = 0; draw < kDraws; ++draw) {
        const Vertex corner = dot(draw)[0];
        const D3DXCOLOR color(color_of(draw));
        constants.push_back({{{kPixel, 0, 0, (corner.x + 0.4F) * kPixel - 1},
                              {0, -kPixel, 0, 1 - (corner.y + 0.4F) * kPixel},
                              {0, 0, 0, 0.5F},
                              {0, 0, 0, 1},
                              {color.r, color.g, color.b, 1}}});
    }
    const Times times = time_frames(stage, [&] {
        for (const auto& registers : constants) {
            stage->SetVertexShaderConstantF(0, &registers[0].x, 5);
            stage.draw_dot(0);
        }
    });
    stage.expect(kDraws, color_of, 1);
    return times;
}

constexpr UINT kAppends = 4000;

Times append_to_ring(Stage& stage) {
    constexpr UINT kRingTriangles = 1500;
    ComPtr<IDirect3DVertexBuffer9> ring;
    require(stage->CreateVertexBuffer(kRingTriangles * sizeof(Triangle), D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, 0,
                                      D3DPOOL_DEFAULT, ring.put(), nullptr),
            "CreateVertexBuffer");
    stage->SetStreamSource(0, ring.get(), 0, sizeof(Vertex));
    UINT next = 0;
    const Times times = time_frames(stage, [&] {
        for (UINT draw = 0; draw < kAppends; ++draw, next = (next + 1) % kRingTriangles) {
            void* data = nullptr;
            require(ring->Lock(next * sizeof(Triangle), sizeof(Triangle), &data,
                               next == 0 ? D3DLOCK_DISCARD : D3DLOCK_NOOVERWRITE),
                    "Lock");
            *static_cast<Triangle*>(data) = dot(draw, color_of(draw));
            ring->Unlock();
            stage->DrawPrimitive(D3DPT_TRIANGLELIST, next * 3, 1);
        }
    });
    stage.expect(kAppends, color_of, 1);
    return times;
}

Times draw_from_memory(Stage& stage) {
    const Times times = time_frames(stage, [&] {
        for (UINT draw = 0; draw < kAppends; ++draw)
            stage->DrawPrimitiveUP(D3DPT_TRIANGLELIST, 1, dot(draw, color_of(draw)).data(), sizeof(Vertex));
    });
    stage.expect(kAppends, color_of, 1);
    return times;
}

Times edit_atlas(Stage& stage) {
    constexpr UINT kEdits = 100;
    constexpr LONG kCell = 16;
    constexpr UINT kSide = 1024;
    const auto atlas = stage.texture(kSide, kSide, D3DPOOL_MANAGED);
    stage->SetTexture(0, atlas.get());
    UINT edits = 0;
    const Times times = time_frames(stage, [&] {
        for (UINT draw = 0; draw < kEdits; ++draw, ++edits) {
            const auto left = static_cast<LONG>(edits % 64) * kCell;
            const auto top = static_cast<LONG>(edits / 64 % 64) * kCell;
            const RECT cell{left, top, left + kCell, top + kCell};
            fill(*atlas, color_of(edits), &cell);
            const auto middle = [&](LONG edge) { return (static_cast<float>(edge) + kCell / 2.F) / kSide; };
            stage->DrawPrimitiveUP(D3DPT_TRIANGLELIST, 1, dot(draw, 0xffffffff, middle(left), middle(top)).data(),
                                   sizeof(Vertex));
        }
    });
    stage.expect(kEdits, [&](UINT pixel) { return color_of(edits - kEdits + pixel); });
    return times;
}

}  // namespace

std::vector<Case> draw_cases() {
    return {{"textures", switch_textures},
            {"constants", change_constants},
            {"ring", append_to_ring},
            {"user-pointer", draw_from_memory},
            {"atlas", edit_atlas}};
}

}  // namespace tidepool::bench
