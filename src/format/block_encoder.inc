// The DXT encoder. Each lane of a vector works on a block of its own, so there are no branches and no shuffles.
//
// Colours: the pixels are projected on their principal axis. Then two steps alternate: each pixel takes its nearest
// place on the line between the ends, and the ends become the pair of R5G6B5 values that fits those places best.
namespace tidepool::format {
namespace {

constexpr size_t kBlockPixels = 16;
constexpr int kRefits = 2;
constexpr float kTiny = 1e-6F;
// Many decoders truncate the values between the ends, which leaves them this much short on average.
constexpr float kShortfall = 0.35F;

struct Rgb {
    Floats r, g, b;
};

Rgb operator+(const Rgb& x, const Rgb& y) {
    return {x.r + y.r, x.g + y.g, x.b + y.b};
}

Rgb operator-(const Rgb& x, const Rgb& y) {
    return {x.r - y.r, x.g - y.g, x.b - y.b};
}

Rgb operator*(const Rgb& x, Floats scale) {
    return {x.r * scale, x.g * scale, x.b * scale};
}

Floats dot(const Rgb& x, const Rgb& y) {
    return x.r * y.r + x.g * y.g + x.b * y.b;
}

Rgb choose(Ints mask, const Rgb& x, const Rgb& y) {
    return {mask ? x.r : y.r, mask ? x.g : y.g, mask ? x.b : y.b};
}

// Lanes past the end of the row repeat its last block.
void gather_blocks(const BlockRow& row, size_t first, Ints (&pixels)[kBlockPixels]) {
    const std::byte* corners[kLanes];
    for (size_t lane = 0; lane < kLanes; ++lane) {
        corners[lane] = row.pixels + (first + lane < row.count ? first + lane : row.count - 1) * 16;
    }
    for (ptrdiff_t at = 0; at < ptrdiff_t{kBlockPixels}; ++at) {
        const ptrdiff_t offset = at / 4 * row.pitch + at % 4 * 4;
        Ints lanes;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < kLanes; ++lane) lanes[lane] = load<int32_t>(corners[lane] + offset);
        pixels[at] = lanes;
    }
}

void scatter_blocks(const BlockRow& row, size_t first, Ints low, Ints high) {
    for (size_t lane = 0; lane < kLanes && first + lane < row.count; ++lane) {
        std::byte* block = row.blocks + (first + lane) * row.block_bytes;
        store(block, int32_t{low[lane]});
        store(block + 4, int32_t{high[lane]});
    }
}

struct ColorBlock {
    Rgb offsets[kBlockPixels];     // From the mean; zero for a transparent pixel.
    Floats weights[kBlockPixels];  // One, or zero for a transparent pixel.
    Rgb mean;
    Floats count;
    Floats steps;  // From end to end: three, or two where a code is needed for transparency.
};

// Two R5G6B5 values, channel by channel, and their squared error less that of the block's mean.
struct Ends {
    Rgb first, last;
    Floats error;
};

// Sums over the pixels, with u a pixel's place on the line from 0 to 1.
struct Places {
    Floats u, uu;
    Rgb u_offset;
};

void read_colors(const Ints (&pixels)[kBlockPixels], bool cut_out, ColorBlock& block) {
    Rgb sum{};
    Floats count{};
    for (size_t at = 0; at < kBlockPixels; ++at) {
        const Ints pixel = pixels[at];
        block.weights[at] = cut_out ? to_floats(pixel >> 31 & 1) : splat(1);
        block.offsets[at] = {to_floats(pixel >> 16 & 255), to_floats(pixel >> 8 & 255), to_floats(pixel & 255)};
        sum = sum + block.offsets[at] * block.weights[at];
        count += block.weights[at];
    }
    block.steps = count < splat(kBlockPixels) ? splat(2) : splat(3);
    block.count = greater(count, splat(1));
    block.mean = sum * (1.0F / block.count);
    for (size_t at = 0; at < kBlockPixels; ++at)
        block.offsets[at] = (block.offsets[at] - block.mean) * block.weights[at];
}

// Of no particular length; zero for a flat block.
Rgb principal_axis(const ColorBlock& block) {
    Rgb red{}, green{}, blue{};
    for (const Rgb& offset : block.offsets) {
        red = red + offset * offset.r;
        green.g += offset.g * offset.g;
        green.b += offset.g * offset.b;
        blue.b += offset.b * offset.b;
    }
    green.r = red.g;
    blue.r = red.b;
    blue.g = green.b;

    // The row of the widest channel cannot be at right angles to all the variation, as a fixed guess could.
    Rgb axis = choose(red.r > greater(green.g, blue.b), red, choose(green.g > blue.b, green, blue));
    const Floats scale = 1.0F / (red.r + green.g + blue.b + kTiny);
    axis = axis * scale;
    for (int round = 0; round < 3; ++round) axis = Rgb{dot(red, axis), dot(green, axis), dot(blue, axis)} * scale;
    return axis;
}

// A pixel's step along the line from `start` by `span`, both relative to the mean.
class Line {
public:
    Line(const ColorBlock& block, const Rgb& start, const Rgb& span)
        : direction_(span * (block.steps / (dot(span, span) + kTiny))),
          origin_(dot(start, direction_) - (direction_.r + direction_.g + direction_.b) * (kShortfall / 2)),
          steps_(block.steps) {}

    Floats step_of(const Rgb& offset) const { return nearest(dot(offset, direction_) - origin_, steps_); }

private:
    Rgb direction_;
    Floats origin_;
    Floats steps_;
};

Places place_pixels(const ColorBlock& block, const Rgb& start, const Rgb& span) {
    const Line line(block, start, span);
    Places sums{};
    for (size_t at = 0; at < kBlockPixels; ++at) {
        const Floats step = line.step_of(block.offsets[at]) * block.weights[at];
        sums.u += step;
        sums.uu += step * step;
        sums.u_offset = sums.u_offset + block.offsets[at] * step;
    }
    const Floats unit = 1.0F / block.steps;
    return {sums.u * unit, sums.uu * unit * unit, sums.u_offset * unit};
}

Places place_on_axis(const ColorBlock& block) {
    const Rgb axis = principal_axis(block);
    Floats least{}, most{};
    for (const Rgb& offset : block.offsets) {
        const Floats along = dot(offset, axis);
        least = lesser(least, along);
        most = greater(most, along);
    }
    const Floats scale = 1.0F / (dot(axis, axis) + kTiny * kTiny);
    return place_pixels(block, axis * (least * scale), axis * ((most - least) * scale));
}

// From a code of 0 to `most` to eight bits, by repeating its bits as decoders do.
Floats widen(Floats code, float most) {
    return truncate(code * (most == 31 ? 8.25F : 4.0625F));
}

Rgb widen(const Rgb& codes) {
    return {widen(codes.r, 31), widen(codes.g, 63), widen(codes.b, 31)};
}

Floats channel_error(Floats count, const Places& places, Floats u_offset, Floats start, Floats span) {
    return count * start * start + span * (places.uu * span + 2.0F * (places.u * start - u_offset));
}

void keep_if_better(Floats error, Floats first, Floats last, Floats Rgb::* channel, Floats& least_error, Ends& ends) {
    const Ints better = error < least_error;
    least_error = lesser(error, least_error);
    ends.first.*channel = better ? first : ends.first.*channel;
    ends.last.*channel = better ? last : ends.last.*channel;
}

// Solves one channel by least squares, then tries the codes on both sides of each end.
[[gnu::always_inline]] inline void fit_channel(const ColorBlock& block, const Places& places, Floats Rgb::* channel,
                                               float most, Ends& ends) {
    const Floats mean = block.mean.*channel;
    const Floats u_offset = places.u_offset.*channel;
    const Floats mean_u = places.u / block.count;
    const Floats span = u_offset / greater(places.uu - places.u * mean_u, splat(0.01F));
    const Floats start = mean - span * mean_u;
    const Floats first_below = truncate(clamp_to(start * (most / 255), splat(most - 1)));
    const Floats last_below = truncate(clamp_to((start + span) * (most / 255), splat(most - 1)));

    Floats best = splat(__FLT_MAX__);
#pragma GCC unroll 4
    for (int choice = 0; choice < 4; ++choice) {
        const Floats first = first_below + static_cast<float>(choice & 1);
        const Floats last = last_below + static_cast<float>(choice >> 1);
        const Floats value = widen(first, most);
        const Floats error = channel_error(block.count, places, u_offset, value - mean, widen(last, most) - value);
        keep_if_better(error, first, last, channel, best, ends);
    }
    ends.error += best;
}

Ends fit_ends(const ColorBlock& block, const Places& places) {
    Ends ends{};
    fit_channel(block, places, &Rgb::r, 31, ends);
    fit_channel(block, places, &Rgb::g, 63, ends);
    fit_channel(block, places, &Rgb::b, 31, ends);
    return ends;
}

// The first step between two ends comes closer to the mean than any R5G6B5 value, which suits smooth blocks.
[[gnu::always_inline]] inline void fit_channel_mean(const ColorBlock& block, Floats Rgb::* channel, float most,
                                                    Ends& ends) {
    const Floats mean = block.mean.*channel;
    const Floats below = truncate(clamp_to(mean * (most / 255), splat(most - 1)));
    const Floats unit = 1.0F / block.steps;
    Floats best = splat(__FLT_MAX__);
#pragma GCC unroll 2
    for (int choice = 0; choice < 2; ++choice) {
        const Floats first = below + static_cast<float>(choice);
        const Floats start = widen(first, most);
        const Floats last = nearest((start + (mean + kShortfall - start) * block.steps) * (most / 255), splat(most));
        const Floats miss = truncate(start + (widen(last, most) - start) * unit + 0.1F) - mean;
        keep_if_better(miss * miss, first, last, channel, best, ends);
    }
    ends.error += block.count * best;
}

Ends fit_mean(const ColorBlock& block) {
    Ends ends{};
    fit_channel_mean(block, &Rgb::r, 31, ends);
    fit_channel_mean(block, &Rgb::g, 63, ends);
    fit_channel_mean(block, &Rgb::b, 31, ends);
    return ends;
}

Ends better_of(const Ends& x, const Ends& y) {
    const Ints mask = x.error < y.error;
    return {choose(mask, x.first, y.first), choose(mask, x.last, y.last), lesser(x.error, y.error)};
}

Ends refit_ends(const ColorBlock& block, const Ends& ends) {
    const Rgb first = widen(ends.first);
    return better_of(fit_ends(block, place_pixels(block, first - block.mean, widen(ends.last) - first)), ends);
}

Ends find_ends(const ColorBlock& block) {
    Ends along_axis = fit_ends(block, place_on_axis(block));
    for (int round = 0; round < kRefits; ++round) along_axis = refit_ends(block, along_axis);
    return better_of(refit_ends(block, fit_mean(block)), along_axis);
}

Ints pack_565(const Rgb& codes) {
    return to_ints(codes.r) << 11 | to_ints(codes.g) << 5 | to_ints(codes.b);
}

void compress_colors(const BlockRow& row, bool cut_out) {
    for (size_t at = 0; at < row.count; at += kLanes) {
        Ints pixels[kBlockPixels];
        gather_blocks(row, at, pixels);
        ColorBlock block;
        read_colors(pixels, cut_out, block);
        const Ends ends = find_ends(block);

        // The order of the ends tells a decoder how many steps there are.
        const Ints in_order = (pack_565(ends.first) > pack_565(ends.last)) == (block.steps == splat(3));
        const Rgb first = choose(in_order, ends.first, ends.last);
        const Rgb last = choose(in_order, ends.last, ends.first);
        const Line line(block, widen(first) - block.mean, widen(last) - widen(first));
        Ints indices{};
        for (size_t pixel = kBlockPixels; pixel-- > 0;) {
            const Floats step = line.step_of(block.offsets[pixel]);
            const Floats index = step == block.steps ? splat(1) : step + lesser(step, splat(1));
            indices = indices << 2 | to_ints(block.weights[pixel] > Floats{} ? index : splat(3));
        }
        scatter_blocks(row, at, pack_565(last) << 16 | pack_565(first), indices);
    }
}

// A single channel runs from `low` to `high` in seven steps, or in five with codes to spare for 0 and 255.
struct Ramp {
    Floats low, high, steps;

    Floats step_of(Floats value) const {
        return nearest((value + kShortfall - low) * (steps / (high - low + kTiny)), steps);
    }
    Floats miss(Floats value, Floats step) const {
        const Floats difference = truncate(low + step * ((high - low) / steps) + 0.05F) - value;
        return difference * difference;
    }
};

Floats miss_of_extremes(Floats value) {
    const Floats distance = lesser(value, 255.0F - value);
    return distance * distance;
}

Ramp choose(Ints mask, const Ramp& x, const Ramp& y) {
    return {mask ? x.low : y.low, mask ? x.high : y.high, mask ? x.steps : y.steps};
}

// By least squares. An end at 0 or 255 stays, so that what was opaque or invisible still is.
Ramp refit_ramp(const Floats (&values)[kBlockPixels], const Ramp& ramp) {
    Floats sum{}, steps{}, squares{}, products{};
    for (const Floats value : values) {
        const Floats step = ramp.step_of(value);
        sum += value;
        steps += step;
        squares += step * step;
        products += step * value;
    }
    constexpr float kShare = 1.0F / kBlockPixels;
    const Floats slope = (products - steps * sum * kShare) / greater(squares - steps * steps * kShare, splat(0.01F));
    const Floats low = (sum - slope * steps) * kShare + kShortfall / 2;
    return {ramp.low > Floats{} ? nearest(low, ramp.high) : ramp.low,
            ramp.high < splat(255) ? greater(nearest(low + slope * ramp.steps, splat(255)), ramp.low) : ramp.high,
            ramp.steps};
}

Ramp find_ramp(const Floats (&values)[kBlockPixels]) {
    Ramp whole{splat(255), Floats{}, splat(7)};
    Ramp inner{splat(255), Floats{}, splat(5)};
    for (const Floats value : values) {
        whole.low = lesser(whole.low, value);
        whole.high = greater(whole.high, value);
        inner.low = lesser(inner.low, value > Floats{} ? value : splat(255));
        inner.high = greater(inner.high, value < splat(255) ? value : Floats{});
    }
    inner.low = lesser(inner.low, inner.high);
    // Steps of one hold a narrow range exactly, however a decoder rounds.
    const Floats unit_low = lesser(whole.low, splat(248));
    const Ramp fitted =
        choose(whole.high - whole.low <= splat(7), {unit_low, unit_low + 7.0F, splat(7)}, refit_ramp(values, whole));

    Floats fitted_error{}, inner_error{};
    for (const Floats value : values) {
        fitted_error += fitted.miss(value, fitted.step_of(value));
        inner_error += lesser(inner.miss(value, inner.step_of(value)), miss_of_extremes(value));
    }
    return choose((fitted_error <= inner_error) & (fitted.high > fitted.low), fitted, inner);
}

void compress_channel(const BlockRow& row, uint32_t shift) {
    for (size_t at = 0; at < row.count; at += kLanes) {
        Ints pixels[kBlockPixels];
        gather_blocks(row, at, pixels);
        Floats values[kBlockPixels];
        for (size_t pixel = 0; pixel < kBlockPixels; ++pixel) values[pixel] = to_floats(pixels[pixel] >> shift & 255);
        const Ramp ramp = find_ramp(values);

        // Seven steps are stored from high to low, five from low to high.
        const Ints seven = ramp.steps == splat(7);
        Ints halves[2]{};
        for (size_t pixel = kBlockPixels; pixel-- > 0;) {
            const Floats value = values[pixel];
            const Floats rise = ramp.step_of(value);
            const Floats step = seven ? ramp.steps - rise : rise;
            const Floats index = step == ramp.steps ? splat(1) : step + lesser(step, splat(1));
            const Ints extreme = ~seven & (miss_of_extremes(value) < ramp.miss(value, rise));
            const Floats extreme_index = value < splat(128) ? splat(6) : splat(7);
            halves[pixel / 8] = halves[pixel / 8] << 3 | to_ints(extreme ? extreme_index : index);
        }
        const Ints ends = to_ints(seven ? ramp.low * 256.0F + ramp.high : ramp.high * 256.0F + ramp.low);
        scatter_blocks(row, at, halves[0] << 16 | ends, halves[1] << 8 | halves[0] >> 16);
    }
}

}  // namespace
}  // namespace tidepool::format
