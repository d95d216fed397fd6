#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "format/test_pixels.hpp"
#include "image/resample.hpp"

namespace tidepool::image {
namespace {

using test::OwnedPixels;
using Method = Filter::Method;
using Greys = std::vector<uint8_t>;

OwnedPixels transferred(const OwnedPixels& from, D3DFORMAT id, const Extent& extent, const Filter& filter,
                        uint32_t color_key = 0) {
    OwnedPixels to = OwnedPixels::noise(id, extent);
    transfer(Source::whole(from.view()), Target::whole(to.view()), filter, color_key);
    return to;
}

TEST(Transfer, EachFilterWeighsEachAxisAlike) {
    const struct {
        Greys from;
        Method method;
        bool mirror;
        Greys to;
    } cases[] = {
        {{8, 16, 32, 64}, Method::none, false, {8, 16}},         {{8, 16}, Method::none, false, {8, 16, 0}},
        {{8, 16, 32, 64}, Method::point, false, {8, 32}},        {{8, 16}, Method::point, false, {8, 8, 16, 16}},
        {{8, 16, 32, 64}, Method::box, false, {12, 48}},         {{30, 60, 120}, Method::box, false, {40, 100}},
        {{0, 90, 0, 0, 30, 0}, Method::linear, false, {90, 30}}, {{0, 80}, Method::linear, false, {20, 20, 60, 60}},
        {{0, 80}, Method::linear, true, {0, 20, 60, 80}},        {{8, 16, 32, 64}, Method::triangle, false, {21, 39}},
        {{8, 16, 32, 64}, Method::triangle, true, {14, 46}},
    };
    for (const auto& [from, method, mirror, to] : cases) {
        for (size_t axis = 0; axis < 3; ++axis) {
            const auto along = [axis](const Greys& greys) {
                const auto size = static_cast<uint32_t>(greys.size());
                return Extent{axis == 0 ? size : 1, axis == 1 ? size : 1, axis == 2 ? size : 1};
            };
            Filter filter{method};
            filter.mirror[axis] = mirror;
            const auto source = OwnedPixels::of(D3DFMT_L8, along(from), from);
            EXPECT_EQ(transferred(source, D3DFMT_L8, along(to), filter).as<uint8_t>(), to) << "axis " << axis;
        }
    }
}

TEST(Transfer, AveragesLightAndNotCodesUnderSrgb) {
    const auto source = OwnedPixels::of<uint32_t>(D3DFMT_A8R8G8B8, {2}, {0, 0xffffffff});
    const auto mean = [&](bool in, bool out) {
        return transferred(source, D3DFMT_A8R8G8B8, {1}, {.method = Method::box, .srgb_in = in, .srgb_out = out})
            .argb()[0];
    };
    EXPECT_EQ(mean(true, false), 0x80808080);
    EXPECT_EQ(mean(true, true), 0x80bababa);  // 0.5 to the power of 1 / 2.2; alpha stays linear.
}

TEST(Transfer, DitherKeepsTheMeanThatRoundingLoses) {
    const auto flat = OwnedPixels::of(D3DFMT_L8, {32, 32}, Greys(1024, 0x16));
    const auto mean_blue = [&](Filter::Dither dither) {
        const std::vector<uint32_t> colors = transferred(flat, D3DFMT_X4R4G4B4, flat.extent, {.dither = dither}).argb();
        EXPECT_LE(std::set(colors.begin(), colors.end()).size(), 2U);
        return std::accumulate(colors.begin(), colors.end(), 0.0,
                               [](double sum, uint32_t color) { return sum + (color & 255); }) /
               1024;
    };
    EXPECT_EQ(mean_blue(Filter::Dither::none), 0x11);
    EXPECT_NEAR(mean_blue(Filter::Dither::ordered), 0x16, 0.6);
    EXPECT_NEAR(mean_blue(Filter::Dither::diffusion), 0x16, 0.6);
}

TEST(Transfer, KeysColoursBeforeItFilters) {
    const auto source = OwnedPixels::of<uint16_t>(D3DFMT_R5G6B5, {2}, {0xf81f, 0x07e0});
    EXPECT_EQ(transferred(source, D3DFMT_A8R8G8B8, {2}, {}, 0xffff00ff).argb(), (std::vector<uint32_t>{0, 0xff00ff00}));
    EXPECT_EQ(transferred(source, D3DFMT_A8R8G8B8, {1}, {Method::box}, 0xffff00ff).argb()[0], 0x80008000);
    EXPECT_EQ(transferred(source, D3DFMT_A8R8G8B8, {2}, {}, 0x00ff00ff).argb()[0], 0xffff00ff);
}

TEST(Transfer, MapsSignsAndPremultipliedAlpha) {
    const auto bump = OwnedPixels::of<int8_t>(D3DFMT_V8U8, {1}, {-127, 127});
    EXPECT_EQ(transferred(bump, D3DFMT_G16R16, {1}, {}).as<uint16_t>(), (std::vector<uint16_t>{0, 0xffff}));

    const auto glass = OwnedPixels::of(D3DFMT_A8R8G8B8, {4, 4}, std::vector<uint32_t>(16, 0x80ff0000));
    const OwnedPixels blocks = transferred(glass, D3DFMT_DXT4, {4, 4}, {});
    EXPECT_LE(test::distance(blocks.argb()[0], 0x80800000), 2);
    EXPECT_LE(test::distance(transferred(blocks, D3DFMT_A8R8G8B8, {4, 4}, {}).argb(), glass.argb()), 4);
}

TEST(Transfer, IntoPartOfABlockKeepsTheRest) {
    auto blocks =
        OwnedPixels::of(D3DFMT_A8R8G8B8, {8, 4}, std::vector<uint32_t>(32, 0xffff0000)).converted(D3DFMT_DXT1);
    const auto blue = OwnedPixels::of<uint32_t>(D3DFMT_A8R8G8B8, {1}, {0xff0000ff});
    transfer(Source::whole(blue.view()), {blocks.view(), {3, 1, 5, 2}}, {});
    std::vector<uint32_t> expected(32, 0xffff0000);
    expected[11] = expected[12] = 0xff0000ff;
    EXPECT_EQ(blocks.argb(), expected);
}

// resample() is the plain path. A mean that lies halfway between two values may round either way.
TEST(Transfer, FastPathsAgreeWithThePlainOne) {
    const auto compare = [](D3DFORMAT from, D3DFORMAT to, const Extent& source_size, const Extent& size,
                            const Filter& filter) {
        const OwnedPixels source = OwnedPixels::noise(from, source_size, 5);
        OwnedPixels plain(to, size);
        resample(Source::whole(source.view()), Target::whole(plain.view()), filter, {});
        const OwnedPixels fast = transferred(source, to, size, filter);
        EXPECT_LE(test::distance(fast.argb(), plain.argb()), source_size == size ? 0 : 1)
            << from << " to " << to << " at " << size.width;
    };
    for (const D3DFORMAT from : {D3DFMT_A8R8G8B8, D3DFMT_X8B8G8R8, D3DFMT_R8G8B8, D3DFMT_A8L8, D3DFMT_A1R5G5B5}) {
        for (const D3DFORMAT to : {D3DFMT_A8R8G8B8, D3DFMT_X8B8G8R8, D3DFMT_R8G8B8, D3DFMT_A8, D3DFMT_R5G6B5}) {
            for (const uint32_t width : {1, 7, 8, 37}) {
                compare(from, to, {width, 3}, {width, 3}, {});
                compare(from, to, {2 * width, 6}, {width, 3}, {Method::box});
                compare(from, to, {2 * width, 6}, {width, 3}, {Method::linear});
            }
        }
    }
}

// Each size is just large enough for threads, which a strip never is.
TEST(Transfer, ThreadsGiveWhatStripsDo) {
    const OwnedPixels source = OwnedPixels::noise(D3DFMT_A8R8G8B8, {2052, 1032});
    const struct {
        D3DFORMAT id;
        Extent size;
        uint32_t shrinks;
        Filter filter;
    } cases[] = {{D3DFMT_DXT5, {522, 520}, 1, {}},
                 {D3DFMT_R5G6B5, {2052, 1032}, 1, {.dither = Filter::Dither::ordered}},
                 {D3DFMT_A8R8G8B8, {1026, 516}, 2, {Method::box}},
                 {D3DFMT_A4R4G4B4, {344, 312}, 3, {.method = Method::box, .dither = Filter::Dither::ordered}}};
    for (const auto& test : cases) {
        const auto in_strips_of = [&](uint32_t rows) {
            OwnedPixels to(test.id, test.size);
            for (uint32_t top = 0; top < test.size.height; top += rows) {
                const Box from{0, top * test.shrinks, test.size.width * test.shrinks, (top + rows) * test.shrinks};
                transfer({source.view(), from}, {to.view(), {0, top, test.size.width, top + rows}}, test.filter);
            }
            return to.bytes;
        };
        EXPECT_TRUE(in_strips_of(test.size.height) == in_strips_of(4)) << test.id;
    }
}

// Fixed point may take a value that all but touches a threshold to its other side.
TEST(Transfer, FastDitherAgreesWithThePlainOne) {
    const Filter filter{.dither = Filter::Dither::ordered};
    const OwnedPixels source = OwnedPixels::noise(D3DFMT_A8B8G8R8, {301, 6, 2});
    for (const D3DFORMAT id : {D3DFMT_R5G6B5, D3DFMT_A1R5G5B5, D3DFMT_A4R4G4B4, D3DFMT_R3G3B2, D3DFMT_A8R3G3B2}) {
        OwnedPixels plain(id, source.extent);
        resample(Source::whole(source.view()), Target::whole(plain.view()), filter, {});
        const std::vector<uint32_t> fast = transferred(source, id, source.extent, filter).argb();
        const std::vector<uint32_t> expected = plain.argb();
        EXPECT_LE(test::distance(fast, expected), 255 / ((1 << plain.info->channels[2].bits) - 1) + 1) << id;
        EXPECT_LT(std::inner_product(fast.begin(), fast.end(), expected.begin(), 0U, std::plus(), std::not_equal_to()),
                  fast.size() / 200)
            << id;
    }
}

}  // namespace
}  // namespace tidepool::image
