#include "format/table.hpp"

#include <algorithm>

#include "base/status.hpp"

namespace tidepool::format {
namespace {

constexpr Channel kNone{};

constexpr Channel u(uint8_t bits, uint8_t shift) {
    return {bits, shift, false};
}

constexpr Channel s(uint8_t bits, uint8_t shift) {
    return {bits, shift, true};
}

constexpr Info blocks(D3DFORMAT id, Family family, uint8_t bytes, std::array<Channel, 4> channels) {
    return {id, family, bytes, channels, 4, 4};
}

constexpr Info pairs(D3DFORMAT id) {
    return {id, Family::subsampled, 4, {u(8, 0), u(8, 0), u(8, 0)}, 2, 1};
}

constexpr Info depth(D3DFORMAT id, uint8_t bytes, uint8_t depth_bits, uint8_t stencil_bits, bool lockable = false) {
    return {id, Family::depth, bytes, {}, 1, 1, depth_bits, stencil_bits, lockable};
}

constexpr Info kTable[] = {
    {D3DFMT_A8R8G8B8, Family::rgb, 4, {u(8, 16), u(8, 8), u(8, 0), u(8, 24)}},
    {D3DFMT_X8R8G8B8, Family::rgb, 4, {u(8, 16), u(8, 8), u(8, 0)}},
    {D3DFMT_R8G8B8, Family::rgb, 3, {u(8, 16), u(8, 8), u(8, 0)}},
    {D3DFMT_R5G6B5, Family::rgb, 2, {u(5, 11), u(6, 5), u(5, 0)}},
    {D3DFMT_X1R5G5B5, Family::rgb, 2, {u(5, 10), u(5, 5), u(5, 0)}},
    {D3DFMT_A1R5G5B5, Family::rgb, 2, {u(5, 10), u(5, 5), u(5, 0), u(1, 15)}},
    {D3DFMT_A4R4G4B4, Family::rgb, 2, {u(4, 8), u(4, 4), u(4, 0), u(4, 12)}},
    {D3DFMT_R3G3B2, Family::rgb, 1, {u(3, 5), u(3, 2), u(2, 0)}},
    {D3DFMT_A8, Family::rgb, 1, {kNone, kNone, kNone, u(8, 0)}},
    {D3DFMT_A8R3G3B2, Family::rgb, 2, {u(3, 5), u(3, 2), u(2, 0), u(8, 8)}},
    {D3DFMT_X4R4G4B4, Family::rgb, 2, {u(4, 8), u(4, 4), u(4, 0)}},
    {D3DFMT_A2B10G10R10, Family::rgb, 4, {u(10, 0), u(10, 10), u(10, 20), u(2, 30)}},
    {D3DFMT_A8B8G8R8, Family::rgb, 4, {u(8, 0), u(8, 8), u(8, 16), u(8, 24)}},
    {D3DFMT_X8B8G8R8, Family::rgb, 4, {u(8, 0), u(8, 8), u(8, 16)}},
    {D3DFMT_G16R16, Family::rgb, 4, {u(16, 0), u(16, 16)}},
    {D3DFMT_A2R10G10B10, Family::rgb, 4, {u(10, 20), u(10, 10), u(10, 0), u(2, 30)}},
    {D3DFMT_A16B16G16R16, Family::rgb, 8, {u(16, 0), u(16, 16), u(16, 32), u(16, 48)}},

    {D3DFMT_P8, Family::palette, 1, {u(8, 0)}},
    {D3DFMT_A8P8, Family::palette, 2, {u(8, 0), kNone, kNone, u(8, 8)}},

    {D3DFMT_L8, Family::luminance, 1, {u(8, 0)}},
    {D3DFMT_A8L8, Family::luminance, 2, {u(8, 0), kNone, kNone, u(8, 8)}},
    {D3DFMT_A4L4, Family::luminance, 1, {u(4, 0), kNone, kNone, u(4, 4)}},
    {D3DFMT_L16, Family::luminance, 2, {u(16, 0)}},

    {D3DFMT_V8U8, Family::bump, 2, {s(8, 0), s(8, 8)}},
    {D3DFMT_L6V5U5, Family::bump, 2, {s(5, 0), s(5, 5), u(6, 10)}},
    {D3DFMT_X8L8V8U8, Family::bump, 4, {s(8, 0), s(8, 8), u(8, 16)}},
    {D3DFMT_Q8W8V8U8, Family::bump, 4, {s(8, 0), s(8, 8), s(8, 16), s(8, 24)}},
    {D3DFMT_V16U16, Family::bump, 4, {s(16, 0), s(16, 16)}},
    {D3DFMT_A2W10V10U10, Family::bump, 4, {s(10, 0), s(10, 10), s(10, 20), u(2, 30)}},
    {D3DFMT_Q16W16V16U16, Family::bump, 8, {s(16, 0), s(16, 16), s(16, 32), s(16, 48)}},
    {D3DFMT_CxV8U8, Family::bump, 2, {s(8, 0), s(8, 8)}},

    {D3DFMT_R16F, Family::floating, 2, {s(16, 0)}},
    {D3DFMT_G16R16F, Family::floating, 4, {s(16, 0), s(16, 16)}},
    {D3DFMT_A16B16G16R16F, Family::floating, 8, {s(16, 0), s(16, 16), s(16, 32), s(16, 48)}},
    {D3DFMT_R32F, Family::floating, 4, {s(32, 0)}},
    {D3DFMT_G32R32F, Family::floating, 8, {s(32, 0), s(32, 32)}},
    {D3DFMT_A32B32G32R32F, Family::floating, 16, {s(32, 0), s(32, 32), s(32, 64), s(32, 96)}},

    blocks(D3DFMT_DXT1, Family::dxt, 8, {u(5, 0), u(6, 0), u(5, 0), u(1, 0)}),
    blocks(D3DFMT_DXT2, Family::dxt, 16, {u(5, 0), u(6, 0), u(5, 0), u(4, 0)}),
    blocks(D3DFMT_DXT3, Family::dxt, 16, {u(5, 0), u(6, 0), u(5, 0), u(4, 0)}),
    blocks(D3DFMT_DXT4, Family::dxt, 16, {u(5, 0), u(6, 0), u(5, 0), u(8, 0)}),
    blocks(D3DFMT_DXT5, Family::dxt, 16, {u(5, 0), u(6, 0), u(5, 0), u(8, 0)}),
    blocks(kAti1, Family::ati, 8, {u(8, 0)}),
    blocks(kAti2, Family::ati, 16, {u(8, 0), u(8, 0)}),

    pairs(D3DFMT_YUY2),
    pairs(D3DFMT_UYVY),
    pairs(D3DFMT_R8G8_B8G8),
    pairs(D3DFMT_G8R8_G8B8),

    depth(D3DFMT_D16_LOCKABLE, 2, 16, 0, true),
    depth(D3DFMT_D32, 4, 32, 0),
    depth(D3DFMT_D15S1, 2, 15, 1),
    depth(D3DFMT_D24S8, 4, 24, 8),
    depth(D3DFMT_D24X8, 4, 24, 0),
    depth(D3DFMT_D24X4S4, 4, 24, 4),
    depth(D3DFMT_D16, 2, 16, 0),
    depth(D3DFMT_D32F_LOCKABLE, 4, 32, 0, true),
    depth(D3DFMT_D24FS8, 4, 24, 8),
    depth(kIntz, 4, 24, 8),
    depth(kDf16, 2, 16, 0),
    depth(kDf24, 4, 24, 0),

    {D3DFMT_A1, Family::mono, 1, {kNone, kNone, kNone, u(1, 0)}, 8, 1},
    {kNull, Family::null, 4},
};

}  // namespace

std::span<const Info> all() {
    return kTable;
}

const Info* find(D3DFORMAT id) {
    const Info* row = std::ranges::find(kTable, id, &Info::id);
    return row != std::end(kTable) ? row : nullptr;
}

const Info& info(D3DFORMAT id) {
    const Info* row = find(id);
    if (row == nullptr) throw Failure(invalid_call("{} is not an image format", id));
    return *row;
}

}  // namespace tidepool::format
