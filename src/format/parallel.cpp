#include "format/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace tidepool::format {
namespace {

constexpr uint64_t kCostOfRange = uint64_t{1} << 17;
constexpr uint64_t kCostOfThread = uint64_t{1} << 20;
constexpr uint64_t kMostThreads = 8;

}  // namespace

void for_ranges(uint64_t count, uint64_t cost, const std::function<void(uint64_t, uint64_t)>& work) {
    static const uint64_t processors = std::thread::hardware_concurrency();
    const uint64_t threads = std::min({count * cost / kCostOfThread, count, processors, kMostThreads});
    if (threads < 2) return work(0, count);

    const uint64_t step = std::max<uint64_t>(kCostOfRange / cost, 1);
    std::atomic<uint64_t> next = 0;
    std::atomic_flag failed;
    std::exception_ptr failure;
    const auto take_ranges = [&] {
        try {
            for (uint64_t at = next.fetch_add(step); at < count; at = next.fetch_add(step)) {
                work(at, std::min(at + step, count));
            }
        } catch (...) {
            if (!failed.test_and_set()) failure = std::current_exception();
        }
    };

    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < threads) helpers.emplace_back(take_ranges);
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the threads that did start do all the work.
    }
    take_ranges();
    for (std::thread& helper : helpers) helper.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace tidepool::format
