// Reading the log, and giving objects the names that it shows.
#pragma once

#include <sstream>

#include "support/device_test.hpp"

namespace tidepool::testing {

inline constexpr GUID kDebugName{0x429b8c22, 0x9188, 0x4b0c, {0x87, 0x42, 0xac, 0xb0, 0xbf, 0x85, 0xc2, 0x00}};
inline constexpr GUID kWideDebugName{0x4cca5fd8, 0x921f, 0x42c8, {0x85, 0x66, 0x70, 0xca, 0xf2, 0xa9, 0xb7, 0x41}};

template <typename Resource>
void give_name(Resource& resource, const std::string& name) {
    EXPECT_OK(resource.SetPrivateData(kDebugName, name.c_str(), static_cast<DWORD>(name.size() + 1), 0));
}

// The first one, or nothing.
inline std::string line_with(const std::string& log, const std::string& part) {
    std::istringstream lines(log);
    for (std::string line; std::getline(lines, line);) {
        if (mentions(line, part)) return line;
    }
    return {};
}

inline ::testing::AssertionResult mentions_all(const std::string& text, const std::vector<std::string>& parts) {
    for (const std::string& part : parts) {
        if (auto found = mentions(text, part); !found) return found;
    }
    return ::testing::AssertionSuccess();
}

}  // namespace tidepool::testing
