// Compares the DXT encoder with stb_dxt's high-quality mode, on one thread.
//
//     dxt_bench PICTURE...
#include <stb/stb_dxt.h>

#include <cstring>
#include <ctime>

#include "format/blocks.hpp"
#include "pictures.hpp"

namespace tidepool::bench {
namespace {

constexpr int kRounds = 9;

// `rgba` is A8B8G8R8, the order that stb takes.
void compress_with_stb(const format::ConstPixels& rgba, const format::Pixels& blocks) {
    auto* to = reinterpret_cast<unsigned char*>(blocks.data);
    for (uint32_t y = 0; y < rgba.extent.height; y += 4) {
        for (uint32_t x = 0; x < rgba.extent.width; x += 4, to += blocks.info->block_bytes) {
            unsigned char block[64];
            for (uint32_t row = 0; row < 4; ++row) std::memcpy(block + row * 16, rgba.row(y + row) + x * 4, 16);
            stb_compress_dxt_block(to, block, blocks.info->id == D3DFMT_DXT5, STB_DXT_HIGHQUAL);
        }
    }
}

image::Bitmap converted(const format::ConstPixels& pixels, D3DFORMAT id) {
    image::Bitmap bitmap(format::info(id), pixels.extent);
    format::convert(pixels, bitmap.pixels());
    return bitmap;
}

// Whole blocks of the picture. For DXT5, its own green upside down stands in for alpha.
image::Bitmap prepare(const format::Pixels& picture, D3DFORMAT id) {
    const Extent extent{picture.extent.width / 4 * 4, picture.extent.height / 4 * 4};
    image::Bitmap bitmap = converted(picture.region(Box::of(extent)), D3DFMT_A8R8G8B8);
    for (uint32_t y = 0; y < extent.height; ++y) {
        for (uint32_t x = 0; x < extent.width; ++x) {
            bitmap.pixels().row(y)[x * 4 + 3] =
                id == D3DFMT_DXT5 ? picture.flipped().row(y)[x * 4 + 1] : std::byte{255};
        }
    }
    return bitmap;
}

template <typename Work>
double cpu_seconds(Work work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void compare(const char* path, const format::Pixels& picture, D3DFORMAT id) {
    const image::Bitmap argb = prepare(picture, id);
    const image::Bitmap rgba = converted(argb.pixels(), D3DFMT_A8B8G8R8);
    const Extent extent = argb.pixels().extent;
    const image::Bitmap ours(format::info(id), extent);
    const image::Bitmap theirs(format::info(id), extent);
    double our_time = HUGE_VAL;
    double their_time = HUGE_VAL;
    for (int round = 0; round < kRounds; ++round) {
        our_time = std::min(our_time, cpu_seconds([&] { format::compress(argb.pixels(), ours.pixels()); }));
        their_time = std::min(their_time, cpu_seconds([&] { compress_with_stb(rgba.pixels(), theirs.pixels()); }));
    }

    const auto quality = [&](const image::Bitmap& blocks, size_t first, size_t end) {
        return psnr(argb.pixels(), converted(blocks.pixels(), D3DFMT_A8R8G8B8).pixels(), first, end);
    };
    const double megapixels = extent.width * 1e-6 * extent.height;
    fmt::print("{:24} {} {:7.0f} {:7.0f} {:6.2f}x {:7.2f} {:7.2f}", os::file_name_of(path), id, megapixels / our_time,
               megapixels / their_time, their_time / our_time, quality(ours, 0, 3), quality(theirs, 0, 3));
    if (id == D3DFMT_DXT5) fmt::print(" {:7.2f} {:7.2f}", quality(ours, 3, 4), quality(theirs, 3, 4));
    std::puts("");
}

}  // namespace
}  // namespace tidepool::bench

int main(int count, char** arguments) try {
    using namespace tidepool;
    if (count < 2) throw Failure(invalid_call("usage: dxt_bench PICTURE..."));
    fmt::print("{:36} {:>15} {:>7} {:>15} {:>15}\n", "Tidepool, then stb_dxt", "Mpixel/s", "ratio", "colour dB",
               "alpha dB");
    for (const char* path : std::span(arguments + 1, count - 1)) {
        const image::Bitmap picture = bench::read_picture(path);
        for (const D3DFORMAT id : {D3DFMT_DXT1, D3DFMT_DXT5}) bench::compare(path, picture.pixels(), id);
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
