/* D3DX 8's buffers, sprites and shader assembler. */
#include "d3dx8.h"

#ifndef __D3DX8CORE_H__
#define __D3DX8CORE_H__

/* Each file gets its own copy, since no dxguid library has them. They belong to this library, not to Microsoft's. */
static const GUID IID_ID3DXBuffer
    __attribute__((unused)) = {0x8ba5fb08, 0x5195, 0x40e2, {0xac, 0x58, 0x0d, 0x98, 0x9c, 0x3a, 0x01, 0x02}};
static const GUID IID_ID3DXSprite
    __attribute__((unused)) = {0x4f0e7b52, 0x9a31, 0x4c6d, {0x8e, 0x27, 0xd1, 0x5b, 0x60, 0xa4, 0x3c, 0x98}};

typedef struct ID3DXBuffer* LPD3DXBUFFER;
typedef struct ID3DXSprite* LPD3DXSPRITE;

/* clang-format off */
#undef INTERFACE
#define INTERFACE ID3DXBuffer
DECLARE_INTERFACE_(ID3DXBuffer, IUnknown) {
    STDMETHOD(QueryInterface)(THIS_ REFIID id, void** object) PURE;
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;
    STDMETHOD_(ULONG, Release)(THIS) PURE;
    STDMETHOD_(void*, GetBufferPointer)(THIS) PURE;
    STDMETHOD_(DWORD, GetBufferSize)(THIS) PURE;
};
#undef INTERFACE

/* Begin and End are optional: they save setting the states for each sprite. A rotation is counter-clockwise. */
#define INTERFACE ID3DXSprite
DECLARE_INTERFACE_(ID3DXSprite, IUnknown) {
    STDMETHOD(QueryInterface)(THIS_ REFIID id, void** object) PURE;
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;
    STDMETHOD_(ULONG, Release)(THIS) PURE;
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice8** device) PURE;
    STDMETHOD(Begin)(THIS) PURE;
    STDMETHOD(Draw)(THIS_ IDirect3DTexture8* texture, const RECT* source, const D3DXVECTOR2* scale,
                    const D3DXVECTOR2* rotation_centre, FLOAT rotation, const D3DXVECTOR2* translation,
                    D3DCOLOR color) PURE;
    STDMETHOD(DrawTransform)(THIS_ IDirect3DTexture8* texture, const RECT* source, const D3DXMATRIX* transform,
                             D3DCOLOR color) PURE;
    STDMETHOD(End)(THIS) PURE;
    STDMETHOD(OnLostDevice)(THIS) PURE;
    STDMETHOD(OnResetDevice)(THIS) PURE;
};
#undef INTERFACE
/* clang-format on */

#define D3DXASM_DEBUG 0x1
#define D3DXASM_SKIPVALIDATION 0x2

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DXCreateBuffer(DWORD size, ID3DXBuffer** buffer);
HRESULT WINAPI D3DXCreateSprite(IDirect3DDevice8* device, ID3DXSprite** sprite);

/* `constants` receives a vertex shader's def lines as D3DVSD_CONST tokens, for the program to add to its declaration.
 */
HRESULT WINAPI D3DXAssembleShader(const void* text, UINT size, DWORD flags, ID3DXBuffer** constants, ID3DXBuffer** code,
                                  ID3DXBuffer** errors);
HRESULT WINAPI D3DXAssembleShaderFromFileA(const char* path, DWORD flags, ID3DXBuffer** constants, ID3DXBuffer** code,
                                           ID3DXBuffer** errors);
HRESULT WINAPI D3DXAssembleShaderFromFileW(const WCHAR* path, DWORD flags, ID3DXBuffer** constants, ID3DXBuffer** code,
                                           ID3DXBuffer** errors);
HRESULT WINAPI D3DXAssembleShaderFromResourceA(HMODULE module, const char* name, DWORD flags, ID3DXBuffer** constants,
                                               ID3DXBuffer** code, ID3DXBuffer** errors);
HRESULT WINAPI D3DXAssembleShaderFromResourceW(HMODULE module, const WCHAR* name, DWORD flags, ID3DXBuffer** constants,
                                               ID3DXBuffer** code, ID3DXBuffer** errors);

/* The result's name, such as "D3DERR_INVALIDCALL", cut to fit `capacity` characters with its terminator. */
HRESULT WINAPI D3DXGetErrorStringA(HRESULT result, char* text, UINT capacity);
HRESULT WINAPI D3DXGetErrorStringW(HRESULT result, WCHAR* text, UINT capacity);

#ifdef __cplusplus
}
#endif

#define D3DXAssembleShaderFromFile __MINGW_NAME_AW(D3DXAssembleShaderFromFile)
#define D3DXAssembleShaderFromResource __MINGW_NAME_AW(D3DXAssembleShaderFromResource)
#define D3DXGetErrorString __MINGW_NAME_AW(D3DXGetErrorString)

#endif
