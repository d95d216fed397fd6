#include "common/screenshot.hpp"

#include "common/com.hpp"
#include "common/options.hpp"

namespace example {

std::optional<D3DXIMAGE_FILEFORMAT> image_format(const std::filesystem::path& file) {
    const std::string extension = lower_case(to_text(file.extension()));
    if (extension == ".png") return D3DXIFF_PNG;
    if (extension == ".jpg" || extension == ".jpeg") return D3DXIFF_JPG;
    if (extension == ".bmp") return D3DXIFF_BMP;
    if (extension == ".tga") return D3DXIFF_TGA;
    if (extension == ".dds") return D3DXIFF_DDS;
    return std::nullopt;
}

void save_screenshot(IDirect3DDevice9& device, const std::filesystem::path& file) {
    Com<IDirect3DSurface9> back_buffer;
    check(device.GetBackBuffer(0, 0, D3DBACKBUFFER_TYPE_MONO, Out(back_buffer)), "get the back buffer");
    D3DSURFACE_DESC description{};
    back_buffer->GetDesc(&description);
    Com<IDirect3DSurface9> copy;
    check(device.CreateOffscreenPlainSurface(description.Width, description.Height, description.Format,
                                             D3DPOOL_SYSTEMMEM, Out(copy), nullptr),
          "make a surface for the screenshot");
    check(device.GetRenderTargetData(back_buffer.get(), copy.get()), "read the back buffer");
    check(EXAMPLE_FOR_PATH(D3DXSaveSurfaceToFile)(file.c_str(), image_format(file).value_or(D3DXIFF_PNG), copy.get(),
                                                  nullptr, nullptr),
          "write " + to_text(file));
}

}  // namespace example
