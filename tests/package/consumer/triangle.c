/* Draws a textured triangle with no window, and checks a pixel inside it and one outside. */
#include <d3d9.h>
#include <d3dx9.h>
#include <stdio.h>
#include <stdlib.h>
#include <tidepool.h>

#define CHECK(call) check(call, #call)

static void check(HRESULT result, const char* call) {
    if (SUCCEEDED(result)) return;
    fprintf(stderr, "%s gave 0x%08x\n", call, (unsigned)result);
    exit(1);
}

static void draw(IDirect3DDevice9* device) {
    static const float corners[3][6] = {{0, 0, 0, 1, 0, 0}, {64, 0, 0, 1, 1, 0}, {0, 64, 0, 1, 0, 1}};
    IDirect3DTexture9* texture;
    D3DLOCKED_RECT locked;
    CHECK(D3DXCreateTexture(device, 1, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture));
    CHECK(IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0));
    *(DWORD*)locked.pBits = 0xff20c040;
    CHECK(IDirect3DTexture9_UnlockRect(texture, 0));

    CHECK(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, 0xff000080, 1, 0));
    CHECK(IDirect3DDevice9_BeginScene(device));
    CHECK(IDirect3DDevice9_SetFVF(device, D3DFVF_XYZRHW | D3DFVF_TEX1));
    CHECK(IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9*)texture));
    CHECK(IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, corners, sizeof(corners[0])));
    CHECK(IDirect3DDevice9_EndScene(device));
    IDirect3DTexture9_Release(texture);
}

static DWORD diagonal_pixel(IDirect3DDevice9* device, int at) {
    IDirect3DSurface9* target;
    D3DLOCKED_RECT locked;
    CHECK(IDirect3DDevice9_GetRenderTarget(device, 0, &target));
    CHECK(IDirect3DSurface9_LockRect(target, &locked, NULL, D3DLOCK_READONLY));
    const DWORD colour = ((const DWORD*)((const char*)locked.pBits + at * locked.Pitch))[at] & 0xffffff;
    CHECK(IDirect3DSurface9_UnlockRect(target));
    IDirect3DSurface9_Release(target);
    return colour;
}

int main(void) {
    D3DPRESENT_PARAMETERS parameters = {.BackBufferWidth = 64,
                                        .BackBufferHeight = 64,
                                        .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                        .Windowed = TRUE,
                                        .Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER};
    IDirect3D9* direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9* device;
    TidepoolStats stats = {sizeof(stats)};
    if (direct3d == NULL) return 1;
    CHECK(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, NULL, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters,
                                  &device));
    draw(device);
    const DWORD inside = diagonal_pixel(device, 8);
    const DWORD outside = diagonal_pixel(device, 56);
    CHECK(tidepool_get_stats((IUnknown*)device, &stats));
    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(direct3d);
    printf("inside %06x, outside %06x, %d upload\n", (unsigned)inside, (unsigned)outside, (int)stats.uploads);
    return inside == 0x20c040 && outside == 0x000080 && stats.uploads == 1 ? 0 : 1;
}
