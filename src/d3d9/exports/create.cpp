#include "d3d9/direct3d.hpp"

using tidepool::d3d9::Direct3D;
using tidepool::rules::Api;

IDirect3D9* WINAPI Direct3DCreate9(UINT /*sdk_version*/) {
    IDirect3D9Ex* made = nullptr;
    Direct3D::create("Direct3DCreate9", Api::d3d9, &made);
    return made;
}

HRESULT WINAPI Direct3DCreate9Ex(UINT /*sdk_version*/, IDirect3D9Ex** direct3d) {
    return Direct3D::create("Direct3DCreate9Ex", Api::d3d9ex, direct3d);
}
