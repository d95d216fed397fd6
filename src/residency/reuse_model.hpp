// Learns how long resources wait between uses. Time is the count of uses, so it does not matter how a program cuts
// its frames into scenes.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tidepool::residency {

class ReuseModel {
public:
    void allow_slots(size_t count);
    void record_use(uint32_t slot);
    void forget(uint32_t slot);

    // The hits to expect for each unit of time that the resource is kept, if it is kept for the span that makes
    // this greatest: its Gittins index. A hit saves as many bytes as keeping costs, so size cancels out.
    float worth(uint32_t slot) const;

private:
    // Gaps are counted in half octaves.
    static constexpr size_t kBuckets = 48;

    struct History {
        uint64_t last_use = 0;  // Zero if never used.
        std::array<uint8_t, kBuckets> gaps{};
        uint16_t gap_count = 0;
        uint8_t pool = 0;
    };

    // What followed, over all resources, after a gap of some length. It stands in where a history is short.
    struct Pool {
        std::array<uint32_t, kBuckets + 1> gaps{};  // The last counts resources that were released instead.
        uint32_t gap_count = 0;
        uint32_t waiting = 0;
    };

    static void add_gap(History& history, size_t bucket);
    static void add_gap(Pool& pool, size_t bucket);

    std::vector<History> histories_;
    std::array<Pool, 1 + kBuckets / 2> pools_{};  // After a first use, then by the octave of the last gap.
    uint64_t now_ = 0;
};

}  // namespace tidepool::residency
