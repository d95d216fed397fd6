// Direct3D 9's objects behind texture_access.hpp. Each function refuses a null pointer.
#pragma once

#include "d3dx/texture_access.hpp"

namespace tidepool::d3dx {

Result<std::unique_ptr<Level>> wrap(IDirect3DSurface9* surface);
Result<std::unique_ptr<Level>> wrap(IDirect3DVolume9* volume);
Result<std::unique_ptr<Texture>> wrap(IDirect3DBaseTexture9* texture);
Result<std::unique_ptr<TextureDevice>> wrap(IDirect3DDevice9* device);

}  // namespace tidepool::d3dx
