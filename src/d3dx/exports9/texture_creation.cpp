// The functions of d3dx9tex.h that check, create and compute textures.
#include <d3dx9.h>

#include "base/api_call.hpp"
#include "base/com_ptr.hpp"
#include "d3dx/exports9/image_info.hpp"
#include "d3dx/texture_access9.hpp"
#include "d3dx/texture_create.hpp"
#include "d3dx/texture_fill.hpp"
#include "d3dx/texture_load.hpp"

using namespace tidepool;
using namespace tidepool::d3dx;

namespace {

template <typename Interface>
constexpr D3DRESOURCETYPE kTypeOf = std::is_same_v<Interface, IDirect3DTexture9>       ? D3DRTYPE_TEXTURE
                                    : std::is_same_v<Interface, IDirect3DCubeTexture9> ? D3DRTYPE_CUBETEXTURE
                                                                                       : D3DRTYPE_VOLUMETEXTURE;

HRESULT check_requirements(const char* call, IDirect3DDevice9* device, D3DRESOURCETYPE type, UINT* width, UINT* height,
                           UINT* depth, UINT* levels, DWORD usage, D3DFORMAT* id, D3DPOOL pool) {
    return api_call(call, [&]() -> Status {
        TP_TRY_VALUE(wrapped, wrap(device));
        const auto asked = [](const UINT* value) { return value != nullptr ? *value : D3DX_DEFAULT; };
        const TextureSpec request{type,  {asked(width), asked(height), asked(depth)}, asked(levels),
                                  usage, id != nullptr ? *id : D3DFMT_UNKNOWN,        pool};
        TP_TRY_VALUE(plan, plan_texture(wrapped->support(), request));
        if (width != nullptr) *width = plan.spec.extent.width;
        if (height != nullptr) *height = plan.spec.extent.height;
        if (depth != nullptr) *depth = plan.spec.extent.depth;
        if (levels != nullptr) *levels = plan.spec.levels;
        if (id != nullptr) *id = plan.spec.format;
        return {};
    });
}

template <typename Interface>
void hand_over(const Texture& texture, Interface** out) {
    *out = static_cast<Interface*>(texture.object());
    (*out)->AddRef();
}

template <typename Interface>
HRESULT create_empty(const char* call, IDirect3DDevice9* device, const TextureSpec& request, Interface** out) {
    return api_call(call, [&]() -> Status {
        TP_TRY_VALUE(wrapped, wrap(device));
        TP_TRY(require_pointer(out, "ppTexture"));
        TP_TRY_VALUE(texture, create_texture(*wrapped, request));
        hand_over(*texture, out);
        return {};
    });
}

template <typename Interface>
HRESULT create_from(const char* call, IDirect3DDevice9* device, const Input& input, const FileTextureRequest& request,
                    D3DXIMAGE_INFO* info, Interface** out) {
    return api_call(call, [&]() -> Status {
        TP_TRY_VALUE(wrapped, wrap(device));
        TP_TRY(require_pointer(out, "ppTexture"));
        TP_TRY_VALUE(file, input.read());
        TP_TRY_VALUE(created, create_texture(*wrapped, file, request));
        report_header(created.header, info);
        hand_over(*created.texture, out);
        return {};
    });
}

// Direct3D 9Ex has no managed pool, and never loses the default one.
D3DPOOL lasting_pool(IDirect3DDevice9* device) {
    ComPtr<IUnknown> extended;
    if (device != nullptr) device->QueryInterface(IID_IDirect3DDevice9Ex, reinterpret_cast<void**>(extended.put()));
    return extended ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED;
}

template <typename Interface>
HRESULT create_from(const char* call, IDirect3DDevice9* device, const Input& input, Interface** out) {
    return create_from(call, device, input, FileTextureRequest::defaults(kTypeOf<Interface>, lasting_pool(device)),
                       nullptr, out);
}

template <typename Vector>
HRESULT fill(const char* call, IDirect3DBaseTexture9* texture,
             void(WINAPI* function)(D3DXVECTOR4*, const Vector*, const Vector*, void*), void* data) {
    return api_call(call, [&]() -> Status {
        TP_TRY_VALUE(wrapped, wrap(texture));
        if (function == nullptr) return invalid_call("pFunction is null");
        return fill_texture(*wrapped, [&](const Point3& position, const Point3& texel_size) {
            const Vector at(position.data());
            const Vector size(texel_size.data());
            D3DXVECTOR4 color(0, 0, 0, 0);
            function(&color, &at, &size, data);
            return format::Color{color.x, color.y, color.z, color.w};
        });
    });
}

}  // namespace

HRESULT WINAPI D3DXCheckTextureRequirements(IDirect3DDevice9* device, UINT* width, UINT* height, UINT* levels,
                                            DWORD usage, D3DFORMAT* format, D3DPOOL pool) {
    return check_requirements(__func__, device, D3DRTYPE_TEXTURE, width, height, nullptr, levels, usage, format, pool);
}

HRESULT WINAPI D3DXCheckCubeTextureRequirements(IDirect3DDevice9* device, UINT* size, UINT* levels, DWORD usage,
                                                D3DFORMAT* format, D3DPOOL pool) {
    return check_requirements(__func__, device, D3DRTYPE_CUBETEXTURE, size, nullptr, nullptr, levels, usage, format,
                              pool);
}

HRESULT WINAPI D3DXCheckVolumeTextureRequirements(IDirect3DDevice9* device, UINT* width, UINT* height, UINT* depth,
                                                  UINT* levels, DWORD usage, D3DFORMAT* format, D3DPOOL pool) {
    return check_requirements(__func__, device, D3DRTYPE_VOLUMETEXTURE, width, height, depth, levels, usage, format,
                              pool);
}

HRESULT WINAPI D3DXFilterTexture(IDirect3DBaseTexture9* texture, const PALETTEENTRY* palette, UINT level,
                                 DWORD filter) {
    return api_call(__func__, [&]() -> Status {
        TP_TRY_VALUE(wrapped, wrap(texture));
        return filter_texture(*wrapped, palette, level, filter);
    });
}

HRESULT WINAPI D3DXFillTexture(IDirect3DTexture9* texture, LPD3DXFILL2D function, void* data) {
    return fill(__func__, texture, function, data);
}

HRESULT WINAPI D3DXFillCubeTexture(IDirect3DCubeTexture9* texture, LPD3DXFILL3D function, void* data) {
    return fill(__func__, texture, function, data);
}

HRESULT WINAPI D3DXFillVolumeTexture(IDirect3DVolumeTexture9* texture, LPD3DXFILL3D function, void* data) {
    return fill(__func__, texture, function, data);
}

HRESULT WINAPI D3DXComputeNormalMap(IDirect3DTexture9* texture, IDirect3DTexture9* source, const PALETTEENTRY* palette,
                                    DWORD flags, DWORD channel, float amplitude) {
    return api_call(__func__, [&]() -> Status {
        TP_TRY_VALUE(normals, wrap(texture));
        TP_TRY_VALUE(heights, wrap(source));
        return compute_normal_map(*normals, *heights, palette, flags, channel, amplitude);
    });
}

HRESULT WINAPI D3DXCreateTexture(IDirect3DDevice9* device, UINT width, UINT height, UINT levels, DWORD usage,
                                 D3DFORMAT format, D3DPOOL pool, IDirect3DTexture9** out) {
    return create_empty(__func__, device, {D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, out);
}

HRESULT WINAPI D3DXCreateTextureFromFileA(IDirect3DDevice9* device, const char* path, IDirect3DTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateTextureFromFileW(IDirect3DDevice9* device, const WCHAR* path, IDirect3DTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateTextureFromFileInMemory(IDirect3DDevice9* device, const void* data, UINT size,
                                                 IDirect3DTexture9** out) {
    return create_from(__func__, device, Input::memory(data, size), out);
}

HRESULT WINAPI D3DXCreateTextureFromResourceA(IDirect3DDevice9* device, HMODULE module, const char* name,
                                              IDirect3DTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateTextureFromResourceW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name,
                                              IDirect3DTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateTextureFromFileExA(IDirect3DDevice9* device, const char* path, UINT width, UINT height,
                                            UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                            DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                            IDirect3DTexture9** out) {
    return create_from(
        __func__, device, Input::file(path),
        {{D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, filter, mip_filter, key, palette}, info,
        out);
}

HRESULT WINAPI D3DXCreateTextureFromFileExW(IDirect3DDevice9* device, const WCHAR* path, UINT width, UINT height,
                                            UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                            DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                            IDirect3DTexture9** out) {
    return create_from(
        __func__, device, Input::file(path),
        {{D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, filter, mip_filter, key, palette}, info,
        out);
}

HRESULT WINAPI D3DXCreateTextureFromFileInMemoryEx(IDirect3DDevice9* device, const void* data, UINT size, UINT width,
                                                   UINT height, UINT levels, DWORD usage, D3DFORMAT format,
                                                   D3DPOOL pool, DWORD filter, DWORD mip_filter, D3DCOLOR key,
                                                   D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                   IDirect3DTexture9** out) {
    return create_from(
        __func__, device, Input::memory(data, size),
        {{D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, filter, mip_filter, key, palette}, info,
        out);
}

HRESULT WINAPI D3DXCreateTextureFromResourceExA(IDirect3DDevice9* device, HMODULE module, const char* name, UINT width,
                                                UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DTexture9** out) {
    return create_from(
        __func__, device, Input::resource(module, name),
        {{D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, filter, mip_filter, key, palette}, info,
        out);
}

HRESULT WINAPI D3DXCreateTextureFromResourceExW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name, UINT width,
                                                UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DTexture9** out) {
    return create_from(
        __func__, device, Input::resource(module, name),
        {{D3DRTYPE_TEXTURE, {width, height}, levels, usage, format, pool}, filter, mip_filter, key, palette}, info,
        out);
}

HRESULT WINAPI D3DXCreateCubeTexture(IDirect3DDevice9* device, UINT side, UINT levels, DWORD usage, D3DFORMAT format,
                                     D3DPOOL pool, IDirect3DCubeTexture9** out) {
    return create_empty(__func__, device, {D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileA(IDirect3DDevice9* device, const char* path, IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileW(IDirect3DDevice9* device, const WCHAR* path,
                                              IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileInMemory(IDirect3DDevice9* device, const void* data, UINT size,
                                                     IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::memory(data, size), out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromResourceA(IDirect3DDevice9* device, HMODULE module, const char* name,
                                                  IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromResourceW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name,
                                                  IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileExA(IDirect3DDevice9* device, const char* path, UINT side, UINT levels,
                                                DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                                DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::file(path),
                       {{D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, filter, mip_filter, key, palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileExW(IDirect3DDevice9* device, const WCHAR* path, UINT side, UINT levels,
                                                DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter,
                                                DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                PALETTEENTRY* palette, IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::file(path),
                       {{D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, filter, mip_filter, key, palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromFileInMemoryEx(IDirect3DDevice9* device, const void* data, UINT size, UINT side,
                                                       UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                       DWORD filter, DWORD mip_filter, D3DCOLOR key,
                                                       D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                       IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::memory(data, size),
                       {{D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, filter, mip_filter, key, palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromResourceExA(IDirect3DDevice9* device, HMODULE module, const char* name,
                                                    UINT side, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                    DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                    PALETTEENTRY* palette, IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name),
                       {{D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, filter, mip_filter, key, palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateCubeTextureFromResourceExW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name,
                                                    UINT side, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                    DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                    PALETTEENTRY* palette, IDirect3DCubeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name),
                       {{D3DRTYPE_CUBETEXTURE, {side}, levels, usage, format, pool}, filter, mip_filter, key, palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateVolumeTexture(IDirect3DDevice9* device, UINT width, UINT height, UINT depth, UINT levels,
                                       DWORD usage, D3DFORMAT format, D3DPOOL pool, IDirect3DVolumeTexture9** out) {
    return create_empty(__func__, device, {D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileA(IDirect3DDevice9* device, const char* path,
                                                IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileW(IDirect3DDevice9* device, const WCHAR* path,
                                                IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::file(path), out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileInMemory(IDirect3DDevice9* device, const void* data, UINT size,
                                                       IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::memory(data, size), out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromResourceA(IDirect3DDevice9* device, HMODULE module, const char* name,
                                                    IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromResourceW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name,
                                                    IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name), out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileExA(IDirect3DDevice9* device, const char* path, UINT width, UINT height,
                                                  UINT depth, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                  DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                  PALETTEENTRY* palette, IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::file(path),
                       {{D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        filter,
                        mip_filter,
                        key,
                        palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileExW(IDirect3DDevice9* device, const WCHAR* path, UINT width, UINT height,
                                                  UINT depth, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
                                                  DWORD filter, DWORD mip_filter, D3DCOLOR key, D3DXIMAGE_INFO* info,
                                                  PALETTEENTRY* palette, IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::file(path),
                       {{D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        filter,
                        mip_filter,
                        key,
                        palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromFileInMemoryEx(IDirect3DDevice9* device, const void* data, UINT size,
                                                         UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                         D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                         D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                         IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::memory(data, size),
                       {{D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        filter,
                        mip_filter,
                        key,
                        palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromResourceExA(IDirect3DDevice9* device, HMODULE module, const char* name,
                                                      UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                      D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                      D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                      IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name),
                       {{D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        filter,
                        mip_filter,
                        key,
                        palette},
                       info, out);
}

HRESULT WINAPI D3DXCreateVolumeTextureFromResourceExW(IDirect3DDevice9* device, HMODULE module, const WCHAR* name,
                                                      UINT width, UINT height, UINT depth, UINT levels, DWORD usage,
                                                      D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter,
                                                      D3DCOLOR key, D3DXIMAGE_INFO* info, PALETTEENTRY* palette,
                                                      IDirect3DVolumeTexture9** out) {
    return create_from(__func__, device, Input::resource(module, name),
                       {{D3DRTYPE_VOLUMETEXTURE, {width, height, depth}, levels, usage, format, pool},
                        filter,
                        mip_filter,
                        key,
                        palette},
                       info, out);
}
