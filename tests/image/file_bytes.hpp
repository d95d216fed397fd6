// Image files, put together byte by byte.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <string>

namespace tidepool::testing {

inline std::string source_path(const std::string& name) {
    const char* root = std::getenv("TIDEPOOL_SOURCE_DIR");
    return std::string(root != nullptr ? root : ".") + '/' + name;
}

// Each value as `size` bytes, lowest first.
inline std::string little(size_t size, std::initializer_list<uint32_t> values) {
    std::string bytes;
    for (const uint32_t value : values) bytes.append(reinterpret_cast<const char*>(&value), size);
    return bytes;
}

inline std::string patched(std::string file, size_t offset, const std::string& bytes) {
    return file.replace(offset, bytes.size(), bytes);
}

// With the 40-byte header. `table` is the palette or the masks.
inline std::string bmp_file(uint32_t width, int32_t height, uint32_t bits, const std::string& pixels,
                            uint32_t compression = 0, const std::string& table = {}) {
    const auto offset = static_cast<uint32_t>(54 + table.size());
    const auto colors = static_cast<uint32_t>(bits <= 8 ? table.size() / 4 : 0);
    return "BM" +
           little(4, {0, 0, offset, 40, width, static_cast<uint32_t>(height), bits << 16 | 1, compression, 0, 0, 0,
                      colors, 0}) +
           table + pixels;
}

inline std::string tga_file(uint32_t type, uint32_t width, uint32_t height, uint32_t bits, uint32_t descriptor,
                            const std::string& pixels) {
    return little(1, {0, 0, type, 0, 0, 0, 0, 0}) + little(2, {0, 0, width, height}) + little(1, {bits, descriptor}) +
           pixels;
}

// Where a DDS file keeps what tests change.
enum DdsOffset : size_t {
    kDdsSize = 4,
    kDdsHeight = 12,
    kDdsDepth = 24,
    kDdsLevels = 28,
    kDdsFormatSize = 76,
    kDdsFormatFlags = 80,
    kDdsShape = 112
};

// `format` is the flags, the FourCC, the bits and four masks.
inline std::string dds_file(uint32_t width, uint32_t height, const std::string& format, const std::string& pixels) {
    std::string header = "DDS " + little(4, {124, 0x1007, height, width});
    header.resize(128);
    return patched(header, kDdsFormatSize, little(4, {32}) + format) + pixels;
}

inline std::string dds_fourcc(const std::string& letters) {
    return little(4, {4}) + letters;
}

inline std::string dds_argb() {
    return little(4, {0x41, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000});
}

// One DXT1 block of pure red.
inline std::string red_block() {
    return little(2, {0xf800, 0, 0, 0});
}

}  // namespace tidepool::testing
