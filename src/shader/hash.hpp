#pragma once

#include <cstddef>
#include <cstdint>

namespace tidepool::shader {

// Wide enough to stand in for what was hashed.
struct Hash {
    uint64_t low = 0;
    uint64_t high = 0;

    bool operator==(const Hash&) const = default;
};

Hash hash_bytes(const void* data, size_t size);

}  // namespace tidepool::shader
