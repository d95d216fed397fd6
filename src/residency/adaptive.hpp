// The adaptive policy. It plays Direct3D's rule and a predicting rule side by side on paper, and evicts by whichever
// has lately uploaded less, so a program that defeats prediction is served as `classic` would serve it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "residency/resident_set.hpp"
#include "residency/reuse_model.hpp"

namespace tidepool::residency {

class Adaptive {
public:
    void allow_slots(size_t count);
    // `room` is the memory that managed resources may fill.
    void record_use(uint32_t slot, uint64_t bytes, uint64_t room);
    // The resource lost its video copy in a way that no rule could have prevented.
    void drop(uint32_t slot);
    void forget(uint32_t slot);

    uint32_t victim(ResidentSet& residents);

    // The paper memories follow priorities, draws and scenes as the real one does.
    std::array<ResidentSet, 2>& rivals() { return rivals_; }
    const std::array<ResidentSet, 2>& rivals() const { return rivals_; }
    // Prediction may evict from a scene that fits, so only Direct3D's rule can tell.
    bool thrashing() const { return rivals_[kClassic].thrashing(); }

private:
    enum Rule : size_t { kClassic, kPredicting };

    uint32_t victim_by(Rule rule, ResidentSet& set);
    uint32_t least_worth(const ResidentSet& set);
    bool misses(Rule rule, uint32_t slot, uint64_t bytes, uint64_t room);

    ReuseModel model_;
    std::array<ResidentSet, 2> rivals_;
    int64_t prediction_lead_ = 0;  // Bytes that prediction has lately saved.
    Rule leader_ = kClassic;
    uint64_t random_ = 0;  // Seeded alike everywhere, so that a trace replays exactly.
};

}  // namespace tidepool::residency
