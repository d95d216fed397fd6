// The resource manager's counts, for the RESOURCEMANAGER query and for tidepool_get_stats.
#pragma once

#include <d3d9.h>
#include <tidepool.h>

#include <array>

namespace tidepool::resource {

class Statistics {
public:
    void note_creation(D3DRESOURCETYPE type, D3DPOOL pool, uint64_t bytes);
    void note_destruction(D3DRESOURCETYPE type, D3DPOOL pool, uint64_t bytes);
    // `change` is 1 or -1.
    void note_residence(D3DRESOURCETYPE type, int change, uint64_t bytes);
    void note_video_copy(D3DRESOURCETYPE type);
    void note_upload(D3DRESOURCETYPE type, uint64_t bytes);
    void note_eviction(D3DRESOURCETYPE type, uint64_t bytes, uint32_t priority);
    void note_use(D3DRESOURCETYPE type, bool was_resident);
    void note_thrashing() { thrashing_ = true; }
    void end_frame();

    // Since the last Present.
    D3DDEVINFO_RESOURCEMANAGER of_frame() const;
    // Fills the fields that are counted here.
    TidepoolStats totals() const;

private:
    struct Frame {
        uint64_t uploaded_bytes = 0;
        uint32_t evictions = 0;
        uint32_t video_copies = 0;
        uint32_t last_victim_priority = 0;
        uint32_t used = 0;
        uint32_t used_resident = 0;
    };
    struct Holding {
        uint64_t count = 0;
        uint64_t bytes = 0;

        void change(int by, uint64_t each);
    };

    std::array<Frame, D3DRTYPECOUNT> frame_{};
    std::array<Holding, D3DRTYPECOUNT> resident_{};
    std::array<Holding, D3DRTYPECOUNT> managed_{};
    TidepoolStats totals_{};
    bool thrashing_ = false;
    bool was_thrashing_ = false;
};

}  // namespace tidepool::resource
