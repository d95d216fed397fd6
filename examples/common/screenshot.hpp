#pragma once

#include <d3dx9.h>

#include <filesystem>
#include <optional>

namespace example {

// The format that a file's name promises.
std::optional<D3DXIMAGE_FILEFORMAT> image_format(const std::filesystem::path& file);

// Saves the back buffer. Call before Present.
void save_screenshot(IDirect3DDevice9& device, const std::filesystem::path& file);

}  // namespace example

// The variant of a D3DX function that takes std::filesystem::path's characters.
#ifdef _WIN32
#define EXAMPLE_FOR_PATH(function) function##W
#else
#define EXAMPLE_FOR_PATH(function) function##A
#endif
