#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace tidepool::testing {

// Leaves an input that a test has made for the fuzzer of this name to start from. ctest says where.
inline void keep_seed(const char* fuzzer, const void* data, size_t size) {
    const char* const seeds = std::getenv("TIDEPOOL_SEEDS");
    if (seeds == nullptr) return;
    const std::string_view bytes(static_cast<const char*>(data), size);
    const std::filesystem::path folder = std::filesystem::path(seeds) / fuzzer;
    std::filesystem::create_directories(folder);
    std::ofstream(folder / std::to_string(std::hash<std::string_view>()(bytes)), std::ios::binary) << bytes;
}

}  // namespace tidepool::testing
