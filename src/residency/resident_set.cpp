#include "residency/resident_set.hpp"

#include <algorithm>

namespace tidepool::residency {

void ResidentSet::allow_slots(size_t count) {
    if (count > entries_.size()) entries_.resize(count);
}

// Does all that can throw, so that a failure leaves the set as it was.
ResidentSet::Tier& ResidentSet::tier_with_room(uint32_t priority) {
    const auto found = tiers_.find(priority);
    if (found == tiers_.end()) {
        Tier tier;
        tier.members.reserve(1);
        return tiers_.emplace(priority, std::move(tier)).first->second;
    }
    std::vector<uint32_t>& members = found->second.members;
    if (members.size() == members.capacity()) members.reserve(2 * members.size());
    return found->second;
}

void ResidentSet::join(uint32_t slot, Tier& tier) {
    entries_[slot].tier = &tier;
    entries_[slot].member = tier.members.size();
    tier.members.push_back(slot);
}

void ResidentSet::leave(uint32_t slot) {
    unlink(slot);
    Entry& entry = entries_[slot];
    std::vector<uint32_t>& members = entry.tier->members;
    members[entry.member] = members.back();
    entries_[members.back()].member = entry.member;
    members.pop_back();
    if (members.empty()) tiers_.erase(entry.priority);
    entry.tier = nullptr;
}

void ResidentSet::link_as_newest(uint32_t slot) {
    Entry& entry = entries_[slot];
    Tier& tier = *entry.tier;
    if (entry.stamp < draw_start_ && draw_start_ != kNoDraw) pinned_bytes_ += entry.bytes;
    if (entry.stamp < scene_start_) scene_bytes_ += entry.bytes;
    entry.stamp = next_stamp_++;
    entry.older = tier.newest;
    entry.newer = kNone;
    (tier.newest == kNone ? tier.oldest : entries_[tier.newest].newer) = slot;
    tier.newest = slot;
}

void ResidentSet::unlink(uint32_t slot) {
    Entry& entry = entries_[slot];
    Tier& tier = *entry.tier;
    if (entry.stray) [[unlikely]] {
        tier.strays.erase(entry.stamp);
        entry.stray = 0;
        return;
    }
    (entry.older == kNone ? tier.oldest : entries_[entry.older].newer) = entry.newer;
    (entry.newer == kNone ? tier.newest : entries_[entry.newer].older) = entry.older;
}

void ResidentSet::insert(uint32_t slot, uint64_t bytes) {
    join(slot, tier_with_room(entries_[slot].priority));
    entries_[slot].bytes = bytes;
    bytes_ += bytes;
    link_as_newest(slot);
}

void ResidentSet::touch(uint32_t slot) {
    unlink(slot);
    link_as_newest(slot);
}

void ResidentSet::erase(uint32_t slot) {
    Entry& entry = entries_[slot];
    if (pinned(slot)) pinned_bytes_ -= entry.bytes;
    bytes_ -= entry.bytes;
    leave(slot);
    entry.stamp = std::min(entry.stamp, draw_start_ - 1);
}

void ResidentSet::set_priority(uint32_t slot, uint32_t priority) {
    Entry& entry = entries_[slot];
    if (contains(slot) && priority != entry.priority) {
        std::map<uint64_t, uint32_t> stray{{entry.stamp, slot}};
        Tier& tier = tier_with_room(priority);
        leave(slot);
        join(slot, tier);
        tier.strays.merge(stray);
        entry.stray = 1;
    }
    entry.priority = priority;
}

void ResidentSet::begin_draw() {
    draw_start_ = next_stamp_;
    pinned_bytes_ = 0;
}

void ResidentSet::end_draw() {
    draw_start_ = kNoDraw;
    pinned_bytes_ = 0;
}

void ResidentSet::end_scene() {
    scene_start_ = next_stamp_;
    scene_bytes_ = 0;
    thrashing_ = false;
}

uint32_t ResidentSet::oldest_of(const Tier& tier) const {
    if (tier.strays.empty()) return tier.oldest;
    const auto& [stamp, stray] = *tier.strays.begin();
    return tier.oldest == kNone || stamp < entries_[tier.oldest].stamp ? stray : tier.oldest;
}

// A draw pins a few dozen resources at most, which bounds the walks here.
uint32_t ResidentSet::oldest() const {
    for (const auto& [priority, tier] : tiers_) {
        if (const uint32_t slot = oldest_of(tier); !pinned(slot)) return slot;
    }
    return kNone;
}

uint32_t ResidentSet::newest() const {
    const uint32_t peer = oldest();
    if (peer == kNone) return kNone;
    const Tier& tier = *entries_[peer].tier;
    uint32_t slot = tier.newest;
    while (slot != kNone && pinned(slot)) slot = entries_[slot].older;
    auto stray = tier.strays.lower_bound(draw_start_);
    if (stray == tier.strays.begin()) return slot;
    --stray;
    return slot == kNone || stray->first > entries_[slot].stamp ? stray->second : slot;
}

uint32_t ResidentSet::classic_victim() {
    const uint32_t slot = oldest();
    if (slot != kNone && entries_[slot].stamp >= scene_start_) thrashing_ = true;
    return thrashing_ ? newest() : slot;
}

bool ResidentSet::tier_consistent(uint32_t priority, const Tier& tier) const {
    for (size_t index = 0; index < tier.members.size(); ++index) {
        const Entry& entry = entries_[tier.members[index]];
        if (entry.tier != &tier || entry.priority != priority || entry.member != index) return false;
    }
    for (const auto& [stamp, slot] : tier.strays) {
        if (entries_[slot].tier != &tier || !entries_[slot].stray || entries_[slot].stamp != stamp) return false;
    }
    size_t listed = 0;
    uint32_t older = kNone;
    for (uint32_t slot = tier.oldest; slot != kNone; older = slot, slot = entries_[slot].newer, ++listed) {
        const Entry& entry = entries_[slot];
        if (entry.tier != &tier || entry.stray || entry.older != older) return false;
        if (older != kNone && entries_[older].stamp >= entry.stamp) return false;
    }
    return older == tier.newest && !tier.members.empty() && listed + tier.strays.size() == tier.members.size();
}

bool ResidentSet::consistent() const {
    uint64_t all_bytes = 0;
    uint64_t draw_bytes = 0;
    size_t unplaced = 0;
    for (uint32_t slot = 0; slot < entries_.size(); ++slot) {
        if (!contains(slot)) continue;
        ++unplaced;
        all_bytes += bytes_of(slot);
        if (pinned(slot)) draw_bytes += bytes_of(slot);
    }
    for (const auto& [priority, tier] : tiers_) {
        if (!tier_consistent(priority, tier)) return false;
        unplaced -= tier.members.size();
    }
    return unplaced == 0 && all_bytes == bytes_ && draw_bytes == pinned_bytes_;
}

}  // namespace tidepool::residency
