#include "residency/adaptive.hpp"

#include <algorithm>

namespace tidepool::residency {
namespace {

constexpr size_t kSamples = 32;
// Prediction takes over once it has saved this part of the memory, since a change of rule has its own cost.
constexpr int64_t kLeadDivisor = 8;

}  // namespace

void Adaptive::allow_slots(size_t count) {
    model_.allow_slots(count);
    for (ResidentSet& rival : rivals_) rival.allow_slots(count);
}

void Adaptive::drop(uint32_t slot) {
    for (ResidentSet& rival : rivals_) {
        if (rival.contains(slot)) rival.erase(slot);
    }
}

void Adaptive::forget(uint32_t slot) {
    drop(slot);
    model_.forget(slot);
}

// Worth changes with age, so no order can be kept. A sample and the two ends of the list come close at a fixed cost.
uint32_t Adaptive::least_worth(const ResidentSet& set) {
    uint32_t victim = set.oldest();
    if (victim == ResidentSet::kNone) return victim;
    float least = model_.worth(victim);
    const auto consider = [&](uint32_t slot) {
        if (set.pinned(slot)) return;
        if (const float worth = model_.worth(slot); worth < least) {
            least = worth;
            victim = slot;
        }
    };
    consider(set.newest());
    const std::vector<uint32_t>& peers = set.peers_of(victim);
    for (size_t sample = 0; sample < std::min(kSamples, peers.size()); ++sample) {
        random_ = random_ * 6364136223846793005U + 1442695040888963407U;
        consider(peers[peers.size() <= kSamples ? sample : (random_ >> 32) * peers.size() >> 32]);
    }
    return victim;
}

uint32_t Adaptive::victim_by(Rule rule, ResidentSet& set) {
    return rule == kClassic ? set.classic_victim() : least_worth(set);
}

uint32_t Adaptive::victim(ResidentSet& residents) {
    return victim_by(leader_, residents);
}

bool Adaptive::misses(Rule rule, uint32_t slot, uint64_t bytes, uint64_t room) {
    ResidentSet& rival = rivals_[rule];
    const bool hit = rival.contains(slot);
    if (hit) rival.touch(slot);
    while (rival.bytes() + (hit ? 0 : bytes) > room) {
        const uint32_t evicted = victim_by(rule, rival);
        if (evicted == ResidentSet::kNone) break;
        rival.erase(evicted);
    }
    if (!hit) rival.insert(slot, bytes);
    return !hit;
}

void Adaptive::record_use(uint32_t slot, uint64_t bytes, uint64_t room) {
    const bool classic_missed = misses(kClassic, slot, bytes, room);
    const bool prediction_missed = misses(kPredicting, slot, bytes, room);
    model_.record_use(slot);
    if (classic_missed == prediction_missed) return;
    // The cap lets either rule win back the lead soon after the program changes its ways.
    const auto cap = static_cast<int64_t>(std::min<uint64_t>(room, INT64_MAX / 4));
    const auto saved = static_cast<int64_t>(bytes);
    prediction_lead_ = std::clamp(prediction_lead_ + (classic_missed ? saved : -saved), -cap, cap);
    if (prediction_lead_ > cap / kLeadDivisor) leader_ = kPredicting;
    if (prediction_lead_ < 0) leader_ = kClassic;
}

}  // namespace tidepool::residency
