#include "d3d8/direct3d.hpp"

IDirect3D8* WINAPI Direct3DCreate8(UINT /*sdk_version*/) {
    return tidepool::d3d8::create_direct3d(__func__);
}
