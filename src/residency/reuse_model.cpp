#include "residency/reuse_model.hpp"

#include <algorithm>
#include <bit>

namespace tidepool::residency {
namespace {

// Counts are halved when they pass these, so that old habits fade.
constexpr uint8_t kHistoryMemory = 64;
constexpr uint32_t kPoolMemory = 1024;
constexpr uint32_t kPoolMemoryPerResource = 16;
// How many of a resource's own gaps its pool is worth.
constexpr float kPoolWeight = 2;
// With no evidence at all, a wait ends in each half octave with this chance, which orders resources as LRU does.
constexpr float kBlindChance = 0.1F;

// 2, 3, 4, 6, 8, 12, ...; a gap of 0 is counted as 2.
uint64_t bucket_start(size_t bucket) {
    return uint64_t{2 + bucket % 2} << (bucket / 2);
}

size_t bucket_of(uint64_t gap) {
    const size_t octave = static_cast<size_t>(std::bit_width(gap + 2)) - 2;
    return 2 * octave + ((gap + 2) >> octave & 1);
}

}  // namespace

void ReuseModel::allow_slots(size_t count) {
    if (count > histories_.size()) histories_.resize(count);
}

void ReuseModel::forget(uint32_t slot) {
    History& history = histories_[slot];
    if (history.last_use != 0) add_gap(pools_[history.pool], kBuckets);
    history = {};
}

void ReuseModel::add_gap(History& history, size_t bucket) {
    ++history.gap_count;
    if (++history.gaps[bucket] < kHistoryMemory) return;
    history.gap_count = 0;
    for (uint8_t& count : history.gaps) {
        count -= count / 2;  // Rounds up: one long absence outweighs many short gaps.
        history.gap_count += count;
    }
}

void ReuseModel::add_gap(Pool& pool, size_t bucket) {
    --pool.waiting;
    ++pool.gaps[bucket];
    if (++pool.gap_count < kPoolMemory + kPoolMemoryPerResource * pool.waiting) return;
    for (uint32_t& count : pool.gaps) {
        pool.gap_count -= count / 2;
        count -= count / 2;
    }
}

void ReuseModel::record_use(uint32_t slot) {
    History& history = histories_[slot];
    if (history.last_use != 0) {
        const size_t bucket = std::min(bucket_of(now_ - history.last_use), kBuckets - 1);
        add_gap(history, bucket);
        add_gap(pools_[history.pool], bucket);
        history.pool = static_cast<uint8_t>(1 + bucket / 2);
    }
    ++pools_[history.pool].waiting;
    history.last_use = ++now_;
}

float ReuseModel::worth(uint32_t slot) const {
    const History& history = histories_[slot];
    const Pool& pool = pools_[history.pool];
    const uint64_t age = now_ - history.last_use;
    const size_t first = bucket_of(age);
    if (first >= kBuckets) return kBlindChance / static_cast<float>(age);

    // Walks forward in time. `chance` is that of a use within the bucket, given none before it.
    uint32_t own_left = history.gap_count;
    uint32_t pool_left = pool.gap_count + pool.waiting;
    float waiting = 1, hits = 0, time = 0, best = 0;
    for (size_t bucket = 0; bucket < kBuckets; ++bucket) {
        if (bucket >= first) {
            const float pooled =
                (static_cast<float>(pool.gaps[bucket]) + kBlindChance) / (static_cast<float>(pool_left) + 1);
            float chance = (static_cast<float>(history.gaps[bucket]) + kPoolWeight * pooled) /
                           (static_cast<float>(own_left) + kPoolWeight);
            auto span = static_cast<float>(bucket_start(bucket + 1) - bucket_start(bucket));
            if (bucket == first) {
                const float passed = static_cast<float>(age + 2 - bucket_start(bucket)) / span;
                chance *= (1 - passed) / (1 - chance * passed);
                span *= 1 - passed;
            }
            hits += waiting * chance;
            time += waiting * span * (1 - chance / 2);
            waiting *= 1 - chance;
            best = std::max(best, hits / time);
            if (hits + waiting <= best * time) break;
        }
        own_left -= history.gaps[bucket];
        pool_left -= pool.gaps[bucket];
    }
    return best;
}

}  // namespace tidepool::residency
