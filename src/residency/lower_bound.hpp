// The least that any policy could upload: Belady's rule on single bytes. It knows the future, ignores priorities and
// may keep part of a resource.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

namespace tidepool::residency {

class LowerBound {
public:
    // `reserved` is the part of the budget that other memory holds at the time.
    void use(uint32_t resource, uint64_t bytes, uint64_t reserved = 0);
    // The next use has to upload, whatever the policy.
    void drop(uint32_t resource);
    void drop_all();

    uint64_t uploaded_bytes(uint64_t budget) const;

private:
    static constexpr uint32_t kNever = UINT32_MAX;

    struct Use {
        uint32_t next = kNever;  // The next use of the same copy.
        uint32_t copy = 0;
    };
    struct Reservation {
        size_t first_use;
        uint64_t bytes;
    };

    std::deque<Use> uses_;
    std::vector<uint64_t> copy_bytes_;
    std::vector<Reservation> reservations_;
    std::vector<uint32_t> last_uses_;  // By resource.
    size_t first_live_use_ = 0;
};

}  // namespace tidepool::residency
