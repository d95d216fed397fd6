#include "command_line.hpp"

namespace tidepool::testing {
namespace {

class Check : public CommandLine {
protected:
    static std::string ppm(int width, int height) {
        return "P6 " + std::to_string(width) + ' ' + std::to_string(height) + " 255\n" +
               std::string(static_cast<size_t>(width) * height * 3, 'x');
    }

    nlohmann::json only_texture(std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), {"check", "--json"});
        return tidepool(arguments).json()["textures"].at(0);
    }
};

TEST_F(Check, SaysWhatARequestBecomesAndWhy) {
    const std::vector<std::string> request{"--profile", "fixed-function", "--size", "3000x20", "--format", "r8g8b8"};
    const auto texture = only_texture(request);
    EXPECT_EQ(texture["created"], nlohmann::json::parse(R"({"type": "texture", "width": 1024, "height": 128, "depth": 1,
        "levels": 11, "format": "X8R8G8B8", "usage": "0", "pool": "D3DPOOL_MANAGED"})"));
    std::string steps;
    for (const auto& change : texture["changes"]) steps += change["to"].get<std::string>() + ' ';
    EXPECT_EQ(steps, "D3DFMT_X8R8G8B8 1024x20 1024x32 1024x128 11 ");
    EXPECT_EQ(texture["video_bytes"], 4 * (131072 + 32768 + 8192 + 2048 + 512 + 128 + 32 + 8 + 4 + 2 + 1));
    EXPECT_EQ(texture["system_bytes"], texture["video_bytes"]);

    const Outcome plain = tidepool({"check", "--profile=fixed-function", "--size", "3000 x 20"});
    EXPECT_TRUE(mentions(plain.out, "1024x32 -> 1024x128: the device's sides differ by 8:1 at most"));
    EXPECT_EQ(plain.code, 0);
}

TEST_F(Check, CountsMemoryByPoolFaceAndHiddenLevel) {
    const auto cube = only_texture({"--type", "cube", "--size", "4", "--usage", "D3DUSAGE_RENDERTARGET|autogenmipmap"});
    EXPECT_EQ(cube["video_bytes"], 6 * 4 * (16 + 4 + 1));
    EXPECT_EQ(cube["system_bytes"], 0);
    const auto volume = only_texture({"--size", "8x8x2", "--format", "DXT1", "--levels", "1", "--pool", "scratch"});
    EXPECT_EQ(volume["video_bytes"], 0);
    EXPECT_EQ(volume["system_bytes"], 64);
}

TEST_F(Check, FindsWhatCannotBeCreated) {
    const std::string small = folder.write("card.toml", "video_memory = \"1 MB\"");
    EXPECT_EQ(only_texture({"--profile", small, "--size", "1024"})["result"], "D3DERR_OUTOFVIDEOMEMORY");
    EXPECT_EQ(only_texture({"--size", "8", "--usage", "dynamic", "--pool", "managed"})["result"], "D3DERR_INVALIDCALL");
    const ScopedVariable profile("TIDEPOOL_PROFILE", "fixed-function");
    const Outcome volume = tidepool({"check", "--size", "8x8x8"});
    EXPECT_TRUE(mentions(volume.out, "D3DERR_NOTAVAILABLE: the device has no D3DRTYPE_VOLUMETEXTURE"));
    EXPECT_EQ(volume.code, 1);
}

TEST_F(Check, SearchesFoldersAndGoesOnPastABadFile) {
    std::filesystem::create_directories(utf8_path(folder.path("art/sub")));
    folder.write("art/a\x1b.ppm", ppm(8, 8).substr(0, 100));
    folder.write("art/notes.txt", "not an image");
    const std::string good = folder.write("art/sub/B.PPM", ppm(5, 3));
    const Outcome outcome = tidepool({"check", "--json", folder.path("art")});
    const auto json = outcome.json();
    ASSERT_EQ(json["textures"].size(), 2U);
    EXPECT_EQ(json["textures"][0]["result"], "D3DXERR_INVALIDDATA");
    EXPECT_EQ(json["textures"][1]["stored"]["width"], 5);
    EXPECT_EQ(json["textures"][1]["created"]["width"], 8);
    EXPECT_EQ(json["video_bytes"], 4 * (32 + 8 + 2 + 1));
    EXPECT_EQ(outcome.code, 1);
    const std::string plain = tidepool({"check", folder.path("art")}).out;
    EXPECT_TRUE(mentions(plain, "a\\x1b.ppm"));
    EXPECT_TRUE(mentions(plain, "1 of 2 files load"));

    EXPECT_EQ(only_texture({good, "--size", "nonpow2"})["created"]["width"], 5);
    EXPECT_EQ(only_texture({good, "--color-key"})["created"]["format"], "A8R8G8B8");
    EXPECT_EQ(only_texture({good, "--size", "file", "--profile", "sm2"})["result"], "D3DERR_NOTAVAILABLE");
}

TEST_F(Check, NamesABadOption) {
    expect_trouble({"check"}, "--size or --format");
    expect_trouble({"check", "--size", "12xwide"}, "--size: \"12xwide\" is not a size");
    expect_trouble({"check", "--format", "A8R8G8B9"}, "did you mean A8R8G8B8?");
    expect_trouble({"check", "--size", "8x4", "--type", "cube"}, "square");
    expect_trouble({"check", "--size", "file"}, "need image files");
    expect_trouble({"check", "--size", "8", "--profile", "sm3"}, "sm3");
    expect_trouble({"check", folder.path("absent.png")}, "absent.png");
    expect_trouble({"check", folder.path("")}, "no image file");
}

}  // namespace
}  // namespace tidepool::testing
