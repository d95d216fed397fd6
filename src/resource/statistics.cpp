#include "resource/statistics.hpp"

#include <algorithm>
#include <utility>

namespace tidepool::resource {
namespace {

DWORD saturated(uint64_t value) {
    return static_cast<DWORD>(std::min<uint64_t>(value, UINT32_MAX));
}

}  // namespace

void Statistics::Holding::change(int by, uint64_t each) {
    count += by;
    bytes += by * each;
}

void Statistics::note_creation(D3DRESOURCETYPE type, D3DPOOL pool, uint64_t bytes) {
    ++totals_.resource_count;
    if (pool == D3DPOOL_MANAGED) managed_[type].change(1, bytes);
}

void Statistics::note_destruction(D3DRESOURCETYPE type, D3DPOOL pool, uint64_t bytes) {
    --totals_.resource_count;
    if (pool == D3DPOOL_MANAGED) managed_[type].change(-1, bytes);
}

void Statistics::note_residence(D3DRESOURCETYPE type, int change, uint64_t bytes) {
    resident_[type].change(change, bytes);
}

void Statistics::note_video_copy(D3DRESOURCETYPE type) {
    ++frame_[type].video_copies;
    ++totals_.uploads;
}

void Statistics::note_upload(D3DRESOURCETYPE type, uint64_t bytes) {
    frame_[type].uploaded_bytes += bytes;
    totals_.uploaded_bytes += bytes;
}

void Statistics::note_eviction(D3DRESOURCETYPE type, uint64_t bytes, uint32_t priority) {
    resident_[type].change(-1, bytes);
    ++frame_[type].evictions;
    frame_[type].last_victim_priority = priority;
    ++totals_.evictions;
    totals_.evicted_bytes += bytes;
}

void Statistics::note_use(D3DRESOURCETYPE type, bool was_resident) {
    ++frame_[type].used;
    if (was_resident) ++frame_[type].used_resident;
}

void Statistics::end_frame() {
    frame_ = {};
    was_thrashing_ = std::exchange(thrashing_, false);
    ++totals_.frame;
}

D3DDEVINFO_RESOURCEMANAGER Statistics::of_frame() const {
    D3DDEVINFO_RESOURCEMANAGER answer{};
    for (size_t type = 0; type < frame_.size(); ++type) {
        const Frame& frame = frame_[type];
        // All types share one memory, so a type thrashes if the frame does and the type took part in it.
        answer.stats[type] = {thrashing_ && frame.used != 0,
                              saturated(frame.uploaded_bytes),
                              frame.evictions,
                              frame.video_copies,
                              frame.last_victim_priority,
                              frame.used,
                              frame.used_resident,
                              saturated(resident_[type].count),
                              saturated(resident_[type].bytes),
                              saturated(managed_[type].count),
                              saturated(managed_[type].bytes)};
    }
    return answer;
}

TidepoolStats Statistics::totals() const {
    TidepoolStats totals = totals_;
    totals.thrashing = thrashing_ || was_thrashing_ ? 1 : 0;
    for (size_t type = 0; type < frame_.size(); ++type) {
        totals.resident_count += resident_[type].count;
        totals.resident_bytes += resident_[type].bytes;
        totals.managed_count += managed_[type].count;
        totals.managed_bytes += managed_[type].bytes;
    }
    return totals;
}

}  // namespace tidepool::resource
