#include "workloads.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "residency/lower_bound.hpp"
#include "residency/manager.hpp"

namespace tidepool::workloads {
namespace {

constexpr uint32_t kTextures = 4000;

// Uses the generator's raw output alone, which is the same in every standard library.
struct Script {
    std::mt19937 random;
    uint32_t frames;
    uint32_t frame = 0;
    std::vector<Scene> scenes{{}};
    double x = 0, y = 0, heading = 0;  // A camera, for the patterns that have one.

    double fraction() { return static_cast<double>(random()) / 0x1p32; }
    void draw(uint32_t texture) { scenes.back().push_back(texture); }
    void end_scene() { scenes.emplace_back(); }

    void draw_range(uint32_t first, uint32_t end, uint32_t step = 1, double chance = 1) {
        for (uint32_t texture = first; texture < end; texture += step) {
            if (fraction() < chance) draw(texture);
        }
    }

    void draw_ring(uint32_t first, uint32_t length, uint32_t start, uint32_t count) {
        for (uint32_t step = 0; step < count; ++step) draw(first + (start + step) % length);
    }

    // Zipf's law with exponent 0.8, by inverting its integral.
    void draw_popular(uint32_t first, uint32_t length, uint32_t count, uint32_t shift = 0) {
        const double low = std::pow(0.5, 0.2), high = std::pow(length + 0.5, 0.2);
        while (count-- > 0) {
            const auto rank = static_cast<uint32_t>(std::pow(low + fraction() * (high - low), 5) - 0.5);
            draw(first + (rank + shift) % length);
        }
    }

    void shuffle() {
        Scene& scene = scenes.back();
        for (size_t left = scene.size(); left > 1; --left) std::swap(scene[left - 1], scene[random() % left]);
    }
};

void passes(Script& script) {
    script.draw_range(10, 200, 3);
    script.draw_range(10, 200);
    script.draw_range(0, 10);
}

void walk(Script& script) {
    const auto start = static_cast<uint32_t>(150 * (1 - std::cos(script.frame * 4 * std::numbers::pi / script.frames)));
    script.draw_range(start, start + 100, 1, 0.9);
}

void levels(Script& script) {
    constexpr std::array<std::array<uint32_t, 2>, 3> kLevels{{{0, 200}, {300, 400}, {150, 350}}};
    const auto [first, end] = kLevels[script.frame * 3 / script.frames];
    script.draw_range(first, end);
}

void scene_per_pass(Script& script) {
    script.draw_range(10, 200, 2);
    script.end_scene();
    script.draw_range(10, 200);
    script.end_scene();
    script.draw_range(0, 10);
}

// Each model draws its parts from one vertex buffer, with a shared detail texture.
void models(Script& script) {
    for (uint32_t model = 10; model < 210; model += 5) {
        for (uint32_t part = 1; part < 5; ++part) {
            for (const uint32_t texture : {model, model + part, model % 7}) script.draw(texture);
        }
    }
}

void wander(Script& script) {
    script.heading += script.fraction() - 0.5;
    script.x = std::fmod(script.x + 0.6 * std::cos(script.heading) + 24, 24);
    script.y = std::fmod(script.y + 0.6 * std::sin(script.heading) + 24, 24);
    for (uint32_t row = 0; row < 10; ++row) {
        script.draw_ring((static_cast<uint32_t>(script.y) + row) % 24 * 24, 24, static_cast<uint32_t>(script.x), 10);
    }
}

void look_around(Script& script) {
    script.heading = 0.8 * script.heading + 20 * (script.fraction() - 0.5);
    script.x = std::fmod(script.x + script.heading + 300, 300);
    script.draw_ring(0, 300, static_cast<uint32_t>(script.x), 80);
}

void rooms(Script& script) {
    if (script.frame % 6 == 0) script.x = std::floor(6 * script.fraction());
    script.draw_range(0, 30);
    script.draw_ring(30, 360, 60 * static_cast<uint32_t>(script.x), 60);
}

// Pictures that are shown once, over a scene that nearly fills memory.
void streaming(Script& script) {
    script.draw_range(0, 140);
    script.draw_ring(400, kTextures - 400, script.frame * 15, 15);
    script.draw_popular(140, 100, 10);
}

void effects(Script& script) {
    script.draw_range(0, 90);
    script.draw_popular(180, 220, 40);
    script.draw_range(90, 180, 1, 0.95);
}

// Two levels take turns, with ten frames each.
void portals(Script& script) {
    script.draw_ring(0, 400, script.frame / 10 % 2 * 150, 190);
}

struct Pattern {
    std::string_view name;
    void (*draw_frame)(Script&);
};

// clang-format off
constexpr std::array kPatterns{
    Pattern{"loop", [](Script& s) { s.draw_range(0, 200); }},
    Pattern{"shuffled", [](Script& s) { s.draw_range(0, 200); s.shuffle(); }},
    Pattern{"passes", passes},
    Pattern{"spin", [](Script& s) { s.draw_range(0, 10); s.draw_ring(10, 230, s.frame * 8, 60); }},
    Pattern{"walk", walk},
    Pattern{"levels", levels},
    Pattern{"popular", [](Script& s) { s.draw_popular(0, 400, 120); }},
    Pattern{"scene-per-pass", scene_per_pass},
    Pattern{"models", models},
    Pattern{"culled", [](Script& s) { s.draw_range(0, 260, 1, 0.8); }},
    Pattern{"double", [](Script& s) { s.draw_range(0, 400); }},
    Pattern{"wander", wander},
    Pattern{"look-around", look_around},
    Pattern{"rooms", rooms},
    Pattern{"streaming", streaming},
    Pattern{"effects", effects},
    Pattern{"fashions", [](Script& s) { s.draw_popular(0, 400, 120, s.frame / 30 * 70); }},
    Pattern{"portals", portals},
    Pattern{"drive", [](Script& s) { s.draw_ring(0, kTextures, s.frame * 3, 175); }},
    Pattern{"pendulum", [](Script& s) { s.draw_range(0, 200); if (s.frame % 2 != 0) std::ranges::reverse(s.scenes.back()); }},
};
// clang-format on

}  // namespace

std::vector<std::string_view> names() {
    std::vector<std::string_view> all(kPatterns.size());
    std::ranges::transform(kPatterns, all.begin(), &Pattern::name);
    return all;
}

Workload make(std::string_view name, uint32_t seed, uint32_t frames) {
    Script script{.random = std::mt19937(seed), .frames = frames};
    Workload workload{.sizes = std::vector<uint64_t>(kTextures)};
    for (uint64_t& size : workload.sizes) size = uint64_t{64 * 64 * 4} << script.random() % 7;
    workload.budget = std::accumulate(workload.sizes.begin(), workload.sizes.begin() + 200, uint64_t{0}) * 4 / 5;
    const Pattern& pattern = *std::ranges::find(kPatterns, name, &Pattern::name);
    for (; script.frame < frames; ++script.frame) {
        pattern.draw_frame(script);
        script.end_scene();
    }
    workload.scenes = std::move(script.scenes);
    return workload;
}

uint64_t uploaded_bytes(const Workload& workload, EvictionPolicy policy) {
    residency::Manager manager(policy, workload.budget, [](residency::Slot, residency::Cause) {});
    std::vector<residency::Slot> slots(workload.sizes.size());
    std::ranges::generate(slots, [&] { return manager.add(); });
    uint64_t uploaded = 0;
    for (const Scene& scene : workload.scenes) {
        for (const uint32_t texture : scene) {
            manager.begin_draw();
            if (manager.resident(slots[texture])) {
                manager.use(slots[texture]);
            } else if (manager.admit(slots[texture], workload.sizes[texture])) {
                uploaded += workload.sizes[texture];
            }
            manager.end_draw();
        }
        manager.end_scene();
    }
    return uploaded;
}

uint64_t least_uploaded_bytes(const Workload& workload) {
    residency::LowerBound bound;
    for (const Scene& scene : workload.scenes) {
        for (const uint32_t texture : scene) bound.use(texture, workload.sizes[texture]);
    }
    return bound.uploaded_bytes(workload.budget);
}

}  // namespace tidepool::workloads
