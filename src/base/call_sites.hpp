// Remembers where in the program a call came from. Noting a place is cheap; symbols are read only to describe one.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace tidepool {

class CallSites {
public:
    // The innermost callers outside Tidepool and D3DX. Places are numbered from 0, in the order of their first call.
    uint32_t here();
    size_t count() const { return sites_.size(); }

    // "load_sky (sky.cpp:40, game+0x1a2b), from main (main.cpp:9, game+0x3c4d)"
    const std::string& describe(uint32_t site);

private:
    struct Caller {
        uintptr_t address;
        uintptr_t offset;
        std::string module;
    };
    struct Site {
        std::vector<Caller> callers;
        std::string text;
    };

    using Stack = std::array<void*, 48>;

    static std::vector<Caller> callers_in(std::span<void* const> stack);
    uint32_t site_of(std::vector<Caller> callers);

    size_t depth_ = 0;  // Unwinding costs by the frame, so it goes only as deep as has been needed.
    std::map<Stack, uint32_t> by_stack_;
    std::map<std::vector<uintptr_t>, uint32_t> by_callers_;
    std::vector<Site> sites_;
};

}  // namespace tidepool
