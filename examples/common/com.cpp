#include "common/com.hpp"

#include <array>
#include <cstdio>
#include <stdexcept>

namespace example {

std::string describe(HRESULT result) {
    switch (result) {
    case D3DERR_OUTOFVIDEOMEMORY: return "not enough video memory";
    case E_OUTOFMEMORY: return "not enough memory";
    case D3DERR_NOTAVAILABLE: return "the device does not support it";
    case D3DERR_DEVICELOST: return "the device is lost";
    }
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "error 0x%08x", static_cast<unsigned>(result));
    return text.data();
}

void check(HRESULT result, std::string_view action) {
    if (FAILED(result)) throw std::runtime_error("could not " + std::string(action) + ": " + describe(result));
}

}  // namespace example
