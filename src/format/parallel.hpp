// Spreads the rows of a large image over the processors.
#pragma once

#include <cstdint>
#include <functional>

namespace tidepool::format {

// Calls `work` with ranges that together cover 0 to `count`, and returns when all are done. `cost` is the work for
// one index, counted in pixels copied; a small job stays on the calling thread. No thread outlives the call, so a DLL
// can be unloaded at any time.
void for_ranges(uint64_t count, uint64_t cost, const std::function<void(uint64_t begin, uint64_t end)>& work);

}  // namespace tidepool::format
