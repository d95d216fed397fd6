// Pixels for the tests of the format and image layers.
#pragma once

#include <cstring>
#include <random>
#include <vector>

#include "format/convert.hpp"

namespace tidepool::test {

// Exactly as large as its pixels, so that AddressSanitizer sees a stray access.
struct OwnedPixels {
    const format::Info* info;
    Extent extent;
    std::vector<std::byte> bytes;

    OwnedPixels(D3DFORMAT id, const Extent& size)
        : info(&format::info(id)), extent(size), bytes(static_cast<size_t>(format::packed_bytes(*info, size))) {}

    template <typename T>
    static OwnedPixels of(D3DFORMAT id, const Extent& size, const std::vector<T>& values) {
        OwnedPixels pixels(id, size);
        std::memcpy(pixels.bytes.data(), values.data(), std::min(values.size() * sizeof(T), pixels.bytes.size()));
        return pixels;
    }

    static OwnedPixels noise(D3DFORMAT id, const Extent& size, uint32_t seed = 1) {
        OwnedPixels pixels(id, size);
        std::mt19937 random(seed);
        for (std::byte& value : pixels.bytes) value = static_cast<std::byte>(random());
        return pixels;
    }

    format::Pixels view() { return format::Pixels::packed(*info, bytes.data(), extent); }
    format::ConstPixels view() const { return format::ConstPixels::packed(*info, bytes.data(), extent); }

    template <typename T>
    std::vector<T> as() const {
        std::vector<T> values(bytes.size() / sizeof(T));
        std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
        return values;
    }

    OwnedPixels converted(D3DFORMAT id, const format::Palette* palette = nullptr) const {
        OwnedPixels result(id, extent);
        format::convert(view(), result.view(), palette);
        return result;
    }

    std::vector<uint32_t> argb() const { return converted(D3DFMT_A8R8G8B8).as<uint32_t>(); }
};

// The largest difference in any channel.
inline int distance(uint32_t a, uint32_t b) {
    int most = 0;
    for (const int shift : {0, 8, 16, 24}) {
        most = std::max(most, std::abs(static_cast<int>(a >> shift & 255) - static_cast<int>(b >> shift & 255)));
    }
    return most;
}

inline int distance(const std::vector<uint32_t>& a, const std::vector<uint32_t>& b) {
    int most = a.size() == b.size() ? 0 : 256;
    for (size_t at = 0; at < std::min(a.size(), b.size()); ++at) most = std::max(most, distance(a[at], b[at]));
    return most;
}

}  // namespace tidepool::test
