#include "d3d8/caps.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace tidepool::d3d8 {
namespace {

constexpr DWORD kLastVertexShader = D3DVS_VERSION(1, 1);
constexpr DWORD kLastPixelShader = D3DPS_VERSION(1, 4);
constexpr DWORD kMostVertexConstants = 256;

// Direct3D 9 put its new flags above the old ones.
constexpr DWORD flags_up_to(DWORD last) {
    return 2 * last - 1;
}

}  // namespace

D3DCAPS8 narrow_caps(const D3DCAPS9& caps) {
    static_assert(sizeof(D3DCAPS8) == offsetof(D3DCAPS9, DevCaps2), "D3DCAPS9 starts with D3DCAPS8");
    D3DCAPS8 old;
    std::memcpy(&old, &caps, sizeof old);
    old.Caps2 = (old.Caps2 & flags_up_to(D3DCAPS2_DYNAMICTEXTURES)) | D3DCAPS2_CANRENDERWINDOWED;
    old.Caps3 &= flags_up_to(D3DCAPS3_ALPHA_FULLSCREEN_FLIP_OR_DISCARD);
    old.PrimitiveMiscCaps &= flags_up_to(D3DPMISCCAPS_NULLREFERENCE);
    old.RasterCaps &= flags_up_to(D3DPRASTERCAPS_STRETCHBLTMULTISAMPLE);
    if ((caps.RasterCaps & D3DPRASTERCAPS_DEPTHBIAS) != 0) old.RasterCaps |= D3DPRASTERCAPS_ZBIAS;
    old.SrcBlendCaps &= flags_up_to(D3DPBLENDCAPS_BOTHINVSRCALPHA);
    old.DestBlendCaps &= flags_up_to(D3DPBLENDCAPS_BOTHINVSRCALPHA);
    old.TextureCaps &= flags_up_to(D3DPTEXTURECAPS_VOLUMEMAP_POW2);
    old.LineCaps &= flags_up_to(D3DLINECAPS_FOG);
    old.StencilCaps &= flags_up_to(D3DSTENCILCAPS_DECR);
    old.VertexProcessingCaps &= flags_up_to(D3DVTXPCAPS_TWEENING);
    if ((caps.DeclTypes & D3DDTCAPS_UBYTE4) == 0) old.VertexProcessingCaps |= D3DVTXPCAPS_NO_VSDT_UBYTE4;
    old.VertexShaderVersion = std::min(old.VertexShaderVersion, kLastVertexShader);
    old.PixelShaderVersion = std::min(old.PixelShaderVersion, kLastPixelShader);
    old.MaxVertexShaderConst = std::min(old.MaxVertexShaderConst, kMostVertexConstants);
    return old;
}

D3DCAPS9 shader_limits(const D3DCAPS8* caps) {
    D3DCAPS9 limits{.VertexShaderVersion = kLastVertexShader,
                    .MaxVertexShaderConst = kMostVertexConstants,
                    .PixelShaderVersion = kLastPixelShader};
    if (caps == nullptr) return limits;
    limits.VertexShaderVersion = std::min(caps->VertexShaderVersion, kLastVertexShader);
    limits.MaxVertexShaderConst = std::min(caps->MaxVertexShaderConst, kMostVertexConstants);
    limits.PixelShaderVersion = std::min(caps->PixelShaderVersion, kLastPixelShader);
    return limits;
}

}  // namespace tidepool::d3d8
