#include "resource/system_memory.hpp"

#include <limits>

#include "base/status.hpp"

namespace tidepool::resource {

SystemMemory::SystemMemory(uint64_t size) {
    constexpr size_t kAlignment = 16;
    const uint64_t padded = size + kPadding + kAlignment;
    // calloc leaves large blocks untouched, so they cost nothing until they are written.
    if (padded <= std::numeric_limits<size_t>::max()) owned_.reset(std::calloc(static_cast<size_t>(padded), 1));
    if (!owned_) throw Failure(refuse(E_OUTOFMEMORY, "the system cannot give {} more", bytes_text(size)));
    void* start = owned_.get();
    auto room = static_cast<size_t>(padded);
    data_ = static_cast<std::byte*>(std::align(kAlignment, static_cast<size_t>(size), start, room));
}

}  // namespace tidepool::resource
