#include "format/compose.hpp"

#include <gtest/gtest.h>

#include <random>

namespace tidepool::format {
namespace {

struct Bitmap {
    Extent extent;
    std::vector<std::byte> bytes;

    Bitmap(const Extent& size, std::mt19937& random) : extent(size), bytes(packed_bytes(info(D3DFMT_A1), size)) {
        for (std::byte& byte : bytes) byte = static_cast<std::byte>(random());
    }

    Pixels pixels() { return Pixels::packed(info(D3DFMT_A1), bytes.data(), extent); }
    bool get(int x, int y) { return (std::to_integer<int>(pixels().row(y)[x / 8]) >> (7 - x % 8) & 1) != 0; }
    void set(int x, int y, bool value) {
        if (get(x, y) != value) pixels().row(y)[x / 8] ^= static_cast<std::byte>(0x80 >> x % 8);
    }
};

void compose_bit_by_bit(const Composition& composition, Bitmap& from, Bitmap& to) {
    for (const auto& place : composition.places) {
        const auto& glyph = composition.glyphs[place.SrcRectIndex];
        for (int bit = 0; bit < glyph.Width * glyph.Height; ++bit) {
            const int x = place.X + composition.x_offset + bit % glyph.Width;
            const int y = place.Y + composition.y_offset + bit / glyph.Width;
            if (x < 0 || y < 0 || x >= int(to.extent.width) || y >= int(to.extent.height)) continue;
            const bool source = from.get(glyph.X + bit % glyph.Width, glyph.Y + bit / glyph.Width);
            const bool old = to.get(x, y);
            const bool results[] = {source, old || source, old && source, old && !source};
            to.set(x, y, results[composition.operation - D3DCOMPOSERECTS_COPY]);
        }
    }
}

TEST(Compose, AgreesWithABitByBitReference) {
    std::mt19937 random(5);
    const auto below = [&](int limit) { return static_cast<USHORT>(random() % limit); };
    for (int round = 0; round < 400; ++round) {
        Bitmap source({45, 9}, random);
        Bitmap actual({37, 11}, random);
        Bitmap expected = actual;
        std::vector<D3DCOMPOSERECTDESC> glyphs(3);
        for (auto& glyph : glyphs) {
            glyph = {below(45), below(9)};
            glyph.Width = below(46 - glyph.X);
            glyph.Height = below(10 - glyph.Y);
        }
        std::vector<D3DCOMPOSERECTDESTINATION> places(5);
        for (auto& place : places) place = {below(3), 0, SHORT(below(60) - 15), SHORT(below(20) - 5)};
        const Composition composition{glyphs, places, static_cast<D3DCOMPOSERECTSOP>(1 + round % 4), below(9) - 4,
                                      below(5) - 2};
        ASSERT_TRUE(check_composition(composition, source.extent).ok());
        compose(composition, source.pixels(), actual.pixels());
        compose_bit_by_bit(composition, source, expected);
        ASSERT_EQ(actual.bytes, expected.bytes) << "round " << round;
    }
}

}  // namespace
}  // namespace tidepool::format
