/* D3DX 8's textures, surfaces and volumes. Each function behaves as its namesake in D3DX 9. */
#include "d3dx8.h"

#ifndef __D3DX8TEX_H__
#define __D3DX8TEX_H__

#define D3DX_FILTER_NONE 1
#define D3DX_FILTER_POINT 2
#define D3DX_FILTER_LINEAR 3
#define D3DX_FILTER_TRIANGLE 4
#define D3DX_FILTER_BOX 5
#define D3DX_FILTER_MIRROR_U (1 << 16)
#define D3DX_FILTER_MIRROR_V (2 << 16)
#define D3DX_FILTER_MIRROR_W (4 << 16)
#define D3DX_FILTER_MIRROR (7 << 16)
#define D3DX_FILTER_DITHER (8 << 16)

#define D3DX_NORMALMAP_MIRROR_U (1 << 16)
#define D3DX_NORMALMAP_MIRROR_V (2 << 16)
#define D3DX_NORMALMAP_MIRROR (3 << 16)
#define D3DX_NORMALMAP_INVERTSIGN (8 << 16)
#define D3DX_NORMALMAP_COMPUTE_OCCLUSION (16 << 16)

#define D3DX_CHANNEL_RED 1
#define D3DX_CHANNEL_BLUE 2
#define D3DX_CHANNEL_GREEN 4
#define D3DX_CHANNEL_ALPHA 8
#define D3DX_CHANNEL_LUMINANCE 16

typedef enum _D3DXIMAGE_FILEFORMAT {
    D3DXIFF_BMP,
    D3DXIFF_JPG,
    D3DXIFF_TGA,
    D3DXIFF_PNG,
    D3DXIFF_DDS,
    D3DXIFF_PPM,
    D3DXIFF_DIB,
    D3DXIFF_FORCE_DWORD = 0x7fffffff
} D3DXIMAGE_FILEFORMAT;

typedef struct _D3DXIMAGE_INFO {
    UINT Width, Height, Depth;
    UINT MipLevels;
    D3DFORMAT Format;
    D3DRESOURCETYPE ResourceType;
    D3DXIMAGE_FILEFORMAT ImageFileFormat;
} D3DXIMAGE_INFO;

/* Unlike D3DX 9's, these are not WINAPI, and their arguments are not const. */
typedef void (*LPD3DXFILL2D)(D3DXVECTOR4* color, D3DXVECTOR2* position, D3DXVECTOR2* texel_size, void* data);
typedef void (*LPD3DXFILL3D)(D3DXVECTOR4* color, D3DXVECTOR3* position, D3DXVECTOR3* texel_size, void* data);

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DXGetImageInfoFromFileA(const char* path, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXGetImageInfoFromFileW(const WCHAR* path, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXGetImageInfoFromResourceA(HMODULE module, const char* name, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXGetImageInfoFromResourceW(HMODULE module, const WCHAR* name, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXGetImageInfoFromFileInMemory(const void* data, UINT size, D3DXIMAGE_INFO* info);

HRESULT WINAPI D3DXLoadSurfaceFromFileA(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                        const char* path, const RECT* from, DWORD filter, D3DCOLOR key,
                                        D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadSurfaceFromFileW(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                        const WCHAR* path, const RECT* from, DWORD filter, D3DCOLOR key,
                                        D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadSurfaceFromResourceA(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                            HMODULE module, const char* name, const RECT* from, DWORD filter,
                                            D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadSurfaceFromResourceW(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                            HMODULE module, const WCHAR* name, const RECT* from, DWORD filter,
                                            D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadSurfaceFromFileInMemory(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                               const void* data, UINT size, const RECT* from, DWORD filter,
                                               D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadSurfaceFromMemory(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                         const void* data, D3DFORMAT format, UINT pitch,
                                         const PALETTEENTRY* source_palette, const RECT* from, DWORD filter,
                                         D3DCOLOR key);
HRESULT WINAPI D3DXLoadSurfaceFromSurface(IDirect3DSurface8* target, const PALETTEENTRY* palette, const RECT* to,
                                          IDirect3DSurface8* source, const PALETTEENTRY* source_palette,
                                          const RECT* from, DWORD filter, D3DCOLOR key);
HRESULT WINAPI D3DXSaveSurfaceToFileA(const char* path, D3DXIMAGE_FILEFORMAT type, IDirect3DSurface8* source,
                                      const PALETTEENTRY* palette, const RECT* from);
HRESULT WINAPI D3DXSaveSurfaceToFileW(const WCHAR* path, D3DXIMAGE_FILEFORMAT type, IDirect3DSurface8* source,
                                      const PALETTEENTRY* palette, const RECT* from);

HRESULT WINAPI D3DXLoadVolumeFromFileA(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                       const char* path, const D3DBOX* from, DWORD filter, D3DCOLOR key,
                                       D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadVolumeFromFileW(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                       const WCHAR* path, const D3DBOX* from, DWORD filter, D3DCOLOR key,
                                       D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadVolumeFromResourceA(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                           HMODULE module, const char* name, const D3DBOX* from, DWORD filter,
                                           D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadVolumeFromResourceW(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                           HMODULE module, const WCHAR* name, const D3DBOX* from, DWORD filter,
                                           D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadVolumeFromFileInMemory(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                              const void* data, UINT size, const D3DBOX* from, DWORD filter,
                                              D3DCOLOR key, D3DXIMAGE_INFO* info);
HRESULT WINAPI D3DXLoadVolumeFromMemory(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                        const void* data, D3DFORMAT format, UINT row_pitch, UINT slice_pitch,
                                        const PALETTEENTRY* source_palette, const D3DBOX* from, DWORD filter,
                                        D3DCOLOR key);
HRESULT WINAPI D3DXLoadVolumeFromVolume(IDirect3DVolume8* target, const PALETTEENTRY* palette, const D3DBOX* to,
                                        IDirect3DVolume8* source, const PALETTEENTRY* source_palette,
                                        const D3DBOX* from, DWORD filter, D3DCOLOR key);
HRESULT WINAPI D3DXSaveVolumeToFileA(const char* path, D3DXIMAGE_FILEFORMAT type, IDirect3DVolume8* source,
                                     const PALETTEENTRY* palette, const D3DBOX* from);
HRESULT WINAPI D3DXSaveVolumeToFileW(const WCHAR* path, D3DXIMAGE_FILEFORMAT type, IDirect3DVolume8* source,
                                     const PALETTEENTRY* palette, const D3DBOX* from);

HRESULT WINAPI D3DXCheckTextureRequirements(IDirect3DDevice8* device, UINT* width, UINT* height, UINT* levels,
                                            DWORD usage, D3DFORMAT* format, D3DPOOL pool);
HRESULT WINAPI D3DXCreateTexture(IDirect3DDevice8* device, UINT width, UINT height, UINT levels, DWORD usage,
                                 D3DFORMAT format, D3DPOOL pool, IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileA(IDirect3DDevice8* device, const char* path, IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileW(IDirect3DDevice8* device, const WCHAR* path, IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromResourceA(IDirect3DDevice8* device, HMODULE module, const char* name,
                                              IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromResourceW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name,
                                              IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileInMemory(IDirect3DDevice8* device, const void* data, UINT size,
                                                 IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileExA(IDirect3DDevice8* device, const char* path, UINT width, UINT height,
                                            UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                            DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                            IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileExW(IDirect3DDevice8* device, const WCHAR* path, UINT width, UINT height,
                                            UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                            DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                            IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromResourceExA(IDirect3DDevice8* device, HMODULE module, const char* name, UINT width,
                                                UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromResourceExW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name, UINT width,
                                                UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DTexture8** texture);
HRESULT WINAPI D3DXCreateTextureFromFileInMemoryEx(IDirect3DDevice8* device, const void* data, UINT size, UINT width,
                                                   UINT height, UINT levels, DWORD usage, D3DFORMAT format,
                                                   D3DPOOL pool, DWORD filter, DWORD mip_filter, D3DCOLOR key,
                                                   D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                   IDirect3DTexture8** texture);
HRESULT WINAPI D3DXFillTexture(IDirect3DTexture8* texture, LPD3DXFILL2D function, void* data);

HRESULT WINAPI D3DXCheckCubeTextureRequirements(IDirect3DDevice8* device, UINT* side, UINT* levels, DWORD usage,
                                                D3DFORMAT* format, D3DPOOL pool);
HRESULT WINAPI D3DXCreateCubeTexture(IDirect3DDevice8* device, UINT side, UINT levels, DWORD usage, D3DFORMAT format,
                                     D3DPOOL pool, IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileA(IDirect3DDevice8* device, const char* path,
                                              IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileW(IDirect3DDevice8* device, const WCHAR* path,
                                              IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromResourceA(IDirect3DDevice8* device, HMODULE module, const char* name,
                                                  IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromResourceW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name,
                                                  IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileInMemory(IDirect3DDevice8* device, const void* data, UINT size,
                                                     IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileExA(IDirect3DDevice8* device, const char* path, UINT side, UINT levels,
                                                DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                                DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileExW(IDirect3DDevice8* device, const WCHAR* path, UINT side, UINT levels,
                                                DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                                DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromResourceExA(IDirect3DDevice8* device, HMODULE module, const char* name,
                                                    UINT side, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                    DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                    PALETTEENTRY* palette, IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromResourceExW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name,
                                                    UINT side, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                    DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                    PALETTEENTRY* palette, IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXCreateCubeTextureFromFileInMemoryEx(IDirect3DDevice8* device, const void* data, UINT size, UINT side,
                                                       UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                       DWORD filter, DWORD mip_filter, D3DCOLOR key,
                                                       D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                       IDirect3DCubeTexture8** texture);
HRESULT WINAPI D3DXFillCubeTexture(IDirect3DCubeTexture8* texture, LPD3DXFILL3D function, void* data);

HRESULT WINAPI D3DXCheckVolumeTextureRequirements(IDirect3DDevice8* device, UINT* width, UINT* height, UINT* depth,
                                                  UINT* levels, DWORD usage, D3DFORMAT* format, D3DPOOL pool);
HRESULT WINAPI D3DXCreateVolumeTexture(IDirect3DDevice8* device, UINT width, UINT height, UINT depth, UINT levels,
                                       DWORD usage, D3DFORMAT format, D3DPOOL pool, IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileA(IDirect3DDevice8* device, const char* path,
                                                IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileW(IDirect3DDevice8* device, const WCHAR* path,
                                                IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromResourceA(IDirect3DDevice8* device, HMODULE module, const char* name,
                                                    IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromResourceW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name,
                                                    IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileInMemory(IDirect3DDevice8* device, const void* data, UINT size,
                                                       IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileExA(IDirect3DDevice8* device, const char* path, UINT width, UINT height,
                                                  UINT depth, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                  DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                  PALETTEENTRY* palette, IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileExW(IDirect3DDevice8* device, const WCHAR* path, UINT width, UINT height,
                                                  UINT depth, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                  DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                  PALETTEENTRY* palette, IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromResourceExA(IDirect3DDevice8* device, HMODULE module, const char* name,
                                                      UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                      D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                      D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                      IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromResourceExW(IDirect3DDevice8* device, HMODULE module, const WCHAR* name,
                                                      UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                      D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                      D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                      IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXCreateVolumeTextureFromFileInMemoryEx(IDirect3DDevice8* device, const void* data, UINT size,
                                                         UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                         D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                         D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                         IDirect3DVolumeTexture8** texture);
HRESULT WINAPI D3DXFillVolumeTexture(IDirect3DVolumeTexture8* texture, LPD3DXFILL3D function, void* data);

HRESULT WINAPI D3DXFilterTexture(IDirect3DBaseTexture8* texture, const PALETTEENTRY* palette, UINT level, DWORD filter);
HRESULT WINAPI D3DXSaveTextureToFileA(const char* path, D3DXIMAGE_FILEFORMAT type, IDirect3DBaseTexture8* source,
                                      const PALETTEENTRY* palette);
HRESULT WINAPI D3DXSaveTextureToFileW(const WCHAR* path, D3DXIMAGE_FILEFORMAT type, IDirect3DBaseTexture8* source,
                                      const PALETTEENTRY* palette);
HRESULT WINAPI D3DXComputeNormalMap(IDirect3DTexture8* texture, IDirect3DTexture8* source, const PALETTEENTRY* palette,
                                    DWORD flags, DWORD channel, FLOAT amplitude);

#ifdef __cplusplus
}
#endif

#define D3DXFilterCubeTexture D3DXFilterTexture
#define D3DXFilterVolumeTexture D3DXFilterTexture

#define D3DXGetImageInfoFromFile __MINGW_NAME_AW(D3DXGetImageInfoFromFile)
#define D3DXGetImageInfoFromResource __MINGW_NAME_AW(D3DXGetImageInfoFromResource)
#define D3DXLoadSurfaceFromFile __MINGW_NAME_AW(D3DXLoadSurfaceFromFile)
#define D3DXLoadSurfaceFromResource __MINGW_NAME_AW(D3DXLoadSurfaceFromResource)
#define D3DXSaveSurfaceToFile __MINGW_NAME_AW(D3DXSaveSurfaceToFile)
#define D3DXLoadVolumeFromFile __MINGW_NAME_AW(D3DXLoadVolumeFromFile)
#define D3DXLoadVolumeFromResource __MINGW_NAME_AW(D3DXLoadVolumeFromResource)
#define D3DXSaveVolumeToFile __MINGW_NAME_AW(D3DXSaveVolumeToFile)
#define D3DXCreateTextureFromFile __MINGW_NAME_AW(D3DXCreateTextureFromFile)
#define D3DXCreateTextureFromResource __MINGW_NAME_AW(D3DXCreateTextureFromResource)
#define D3DXCreateTextureFromFileEx __MINGW_NAME_AW(D3DXCreateTextureFromFileEx)
#define D3DXCreateTextureFromResourceEx __MINGW_NAME_AW(D3DXCreateTextureFromResourceEx)
#define D3DXCreateCubeTextureFromFile __MINGW_NAME_AW(D3DXCreateCubeTextureFromFile)
#define D3DXCreateCubeTextureFromResource __MINGW_NAME_AW(D3DXCreateCubeTextureFromResource)
#define D3DXCreateCubeTextureFromFileEx __MINGW_NAME_AW(D3DXCreateCubeTextureFromFileEx)
#define D3DXCreateCubeTextureFromResourceEx __MINGW_NAME_AW(D3DXCreateCubeTextureFromResourceEx)
#define D3DXCreateVolumeTextureFromFile __MINGW_NAME_AW(D3DXCreateVolumeTextureFromFile)
#define D3DXCreateVolumeTextureFromResource __MINGW_NAME_AW(D3DXCreateVolumeTextureFromResource)
#define D3DXCreateVolumeTextureFromFileEx __MINGW_NAME_AW(D3DXCreateVolumeTextureFromFileEx)
#define D3DXCreateVolumeTextureFromResourceEx __MINGW_NAME_AW(D3DXCreateVolumeTextureFromResourceEx)
#define D3DXSaveTextureToFile __MINGW_NAME_AW(D3DXSaveTextureToFile)

#endif
