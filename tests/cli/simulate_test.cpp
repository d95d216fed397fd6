#include <algorithm>

#include "command_line.hpp"
#include "fuzz/seeds.hpp"
#include "traced_scene.hpp"

namespace tidepool::testing {
namespace {

using Simulate = CommandLine;

// Uses every call of the manager. With `disturbed`, also those that depend on the budget that it ran under.
void play_at_random(TracedScene& scene, bool disturbed) {
    std::mt19937 random(5);
    const auto create = [&] { return scene.create(16 << random() % 3); };
    std::vector<TracedScene::Texture> textures(80);
    std::ranges::generate(textures, create);
    for (size_t step = 0; step < 4000; ++step) {
        auto& texture = textures[random() % textures.size()];
        switch (random() % 200) {
        case 0: scene.release(texture), texture = create(); break;
        case 1: scene.manager.set_priority(texture.slot, random() % 2); break;
        case 2: scene.manager.drop(texture.slot), texture.bytes = 1024; break;
        case 3: scene.manager.reserve(8192); break;
        case 4: scene.manager.unreserve(8192); break;
        case 5: scene.manager.evict_bytes(20000, residency::Cause::request); break;
        case 6: disturbed ? void(scene.manager.evict_one(residency::Cause::placement)) : void(); break;
        case 7: disturbed ? scene.manager.set_budget(300000 + random() % 100000) : void(); break;
        default: break;
        }
        scene.manager.begin_draw();
        scene.use(textures[step % textures.size()]);
        if (step % 3 == 0) scene.use(texture);
        scene.manager.end_draw();
        if (step % 80 == 79) scene.present();
    }
}

TEST_F(Simulate, ReproducesTheRecordedUploadsExactly) {
    for (const EvictionPolicy policy : {EvictionPolicy::classic, EvictionPolicy::adaptive}) {
        TracedScene scene(trace, policy, 350000);
        play_at_random(scene, true);
        const auto answer = tidepool({"simulate", trace, "--json", "--vram", "1M"}).json();
        EXPECT_EQ(answer["replayed"]["uploads"], scene.uploads);
        EXPECT_EQ(answer["replayed"]["bytes"], scene.uploaded_bytes);
        EXPECT_EQ(answer["replayed"], answer["recorded"]);
        const std::string bytes = read_whole_file(trace), events = bytes.substr(bytes.find("no adapter") + 10, 3000);
        keep_seed("trace", events.data(), events.size());
    }
}

TEST_F(Simulate, PredictsARunAtAnotherBudget) {
    TracedScene recorded(trace, EvictionPolicy::classic, 1 << 20);
    play_at_random(recorded, false);
    const auto point = tidepool({"simulate", trace, "--json", "--vram", "300K"}).json()["curve"][0];
    for (const EvictionPolicy policy : {EvictionPolicy::classic, EvictionPolicy::adaptive}) {
        TracedScene real("", policy, 300 << 10);
        play_at_random(real, false);
        EXPECT_EQ(point[std::string(policy_name(policy))]["bytes"], real.uploaded_bytes);
        EXPECT_LT(point["least_bytes"], real.uploaded_bytes);
        EXPECT_GT(real.uploaded_bytes, 2 * recorded.uploaded_bytes);
    }
}

TEST_F(Simulate, SaysHowMuchMemoryIsNeeded) {
    TracedScene scene(trace, EvictionPolicy::classic, 1 << 20);
    scene.manager.reserve(32768);
    for (int frame = 0; frame < 2; ++frame) {
        for (int draw = 0; draw < 3; ++draw) scene.draw(scene.create(64));
        scene.present();
    }
    const std::string answer = tidepool({"simulate", trace, "--vram", "40K,80K"}).out;
    for (const char* line :
         {"48 KiB  to run at all", "80 KiB  to hold every scene", "128 KiB  to evict nothing", "too small to run"}) {
        EXPECT_TRUE(mentions(answer, line));
    }
    expect_trouble({"simulate", trace, "--vram", "lots"}, "--vram: \"lots\" is not a size");
}

}  // namespace
}  // namespace tidepool::testing
