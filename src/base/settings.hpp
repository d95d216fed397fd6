#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tidepool {

enum class EvictionPolicy { classic, adaptive };

// The frames at whose Present the device is lost. The first Present is frame 1.
struct LossSchedule {
    std::vector<uint64_t> frames;
    uint64_t every = 0;

    bool includes(uint64_t frame) const;
};

struct Settings {
    std::optional<uint64_t> vram;
    EvictionPolicy policy = EvictionPolicy::classic;
    std::string profile = "native";  // A built-in name, or a file's path in UTF-8.
    LossSchedule lose_device;
    bool lenient_reset = false;  // Lets Reset through while the program holds DEFAULT resources.
    bool pipeline_cache = true;
    bool validation = false;  // Turns on Vulkan's validation layer and logs what it finds.
};

// Reads tidepool.toml beside the program, then the environment, and sets up the log. A bad value is logged by name
// and left at its default. Every Direct3D object calls this once, when it is created.
Settings load_settings();

}  // namespace tidepool
