#include <gtest/gtest.h>

#include "format/test_pixels.hpp"

namespace tidepool::format {
namespace {

using test::OwnedPixels;
using Row = std::vector<uint32_t>;

Row top_row(D3DFORMAT id, const std::vector<uint64_t>& block) {
    return OwnedPixels::of(id, {4, 1}, block).argb();
}

Row round_trip(D3DFORMAT id, const Extent& extent, const Row& pixels) {
    return OwnedPixels::of(D3DFMT_A8R8G8B8, extent, pixels).converted(id).argb();
}

TEST(Blocks, Dxt1HasTwoModes) {
    EXPECT_EQ(top_row(D3DFMT_DXT1, {0xe4'001f'f800}), (Row{0xffff0000, 0xff0000ff, 0xffaa0055, 0xff5500aa}));
    EXPECT_EQ(top_row(D3DFMT_DXT1, {0xe4'f800'001f}), (Row{0xff0000ff, 0xffff0000, 0xff7f007f, 0}));
}

TEST(Blocks, TheOthersAlwaysHaveFourColours) {
    EXPECT_EQ(top_row(D3DFMT_DXT3, {0xf810, 0xe4'f800'001f}), (Row{0x000000ff, 0x11ff0000, 0x885500aa, 0xffaa0055}));
}

TEST(Blocks, ChannelsHaveTwoModes) {
    constexpr uint64_t kIndices = uint64_t{07620} << 16;
    EXPECT_EQ(top_row(D3DFMT_DXT5, {kIndices | 0x0046, 0}), (Row{0x46000000, 0x3c000000, 0x14000000, 0x0a000000}));
    EXPECT_EQ(top_row(D3DFMT_DXT5, {kIndices | 0x460a, 0}), (Row{0x0a000000, 0x16000000, 0, 0xff000000}));
    EXPECT_EQ(top_row(kAti1, {0x7f7f})[0], 0xff7fffffU);
    EXPECT_EQ(top_row(kAti2, {0x7f7f, 0x1010})[0], 0xff107fffU);
}

TEST(Blocks, AnyTwoExactColoursSurvive) {
    const auto ends = OwnedPixels::noise(D3DFMT_DXT1, {4 * 500, 4}).as<uint64_t>();
    std::vector<uint64_t> blocks(ends.size());
    for (size_t at = 0; at < ends.size(); ++at) blocks[at] = ends[at] & (at % 5 ? 0x55555555ffffffff : 0xffffffff);
    const Row pixels = OwnedPixels::of(D3DFMT_DXT1, {4 * 500, 4}, blocks).argb();
    for (const D3DFORMAT id : {D3DFMT_DXT1, D3DFMT_DXT3, D3DFMT_DXT5}) {
        EXPECT_EQ(test::distance(round_trip(id, {4 * 500, 4}, pixels), pixels), 0);
    }
}

TEST(Blocks, FlatColoursComeCloserThanR5G6B5) {
    for (uint32_t grey = 0; grey < 256; ++grey) {
        const Row pixel{0xff000000 | grey * 0x010101};
        EXPECT_LE(test::distance(round_trip(D3DFMT_DXT1, {1, 1}, pixel), pixel), 2) << grey;
    }
}

TEST(Blocks, Dxt1CutsOutAtHalfAlpha) {
    EXPECT_EQ(round_trip(D3DFMT_DXT1, {4, 1}, {0x7f00ff00, 0x80ff0000, 0xff0000ff, 0}),
              (Row{0, 0xffff0000, 0xff0000ff, 0}));
    EXPECT_EQ(round_trip(D3DFMT_DXT1, {2, 1}, {0x00ffffff, 0x10123456}), (Row{0, 0}));
}

TEST(Blocks, OpaqueAndInvisiblePixelsStaySo) {
    auto source = OwnedPixels::noise(D3DFMT_A8R8G8B8, {64, 64});
    for (size_t at = 3; at < source.bytes.size(); at += 28) source.bytes[at] = std::byte(at % 8 == 3 ? 0 : 255);
    const Row before = source.argb();
    const Row after = source.converted(D3DFMT_DXT5).argb();
    for (size_t at = 0; at < before.size(); ++at) {
        const uint32_t alpha = before[at] >> 24;
        ASSERT_LE(test::distance(alpha, after[at] >> 24), alpha % 255 == 0 ? 0 : 40) << at;
    }
}

TEST(Blocks, GradientsOfAnySizeStayClose) {
    for (const Extent extent : {Extent{1, 1}, Extent{2, 7}, Extent{70, 3}, Extent{37, 9, 2}}) {
        Row pixels;
        for (uint32_t at = 0; at < extent.width * extent.height * extent.depth; ++at) {
            pixels.push_back(0x102030ff + (at % extent.width * 2 + at / extent.width) * 0x01010100);
        }
        EXPECT_LE(test::distance(round_trip(D3DFMT_DXT5, extent, pixels), pixels), 5);
        EXPECT_LE(test::distance(round_trip(D3DFMT_DXT2, extent, pixels), pixels), 8);
        for (uint32_t& pixel : pixels) pixel |= 0xff000000;
        EXPECT_LE(test::distance(round_trip(D3DFMT_DXT1, extent, pixels), pixels), 5);
        EXPECT_LE(test::distance(round_trip(kAti2, extent, pixels), pixels), 1);
    }
}

}  // namespace
}  // namespace tidepool::format
