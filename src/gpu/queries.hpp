// Occlusion counts and timestamps. A Vulkan query cannot outlast a render pass, so a count is a sum of pieces.
#pragma once

#include <optional>
#include <vector>

#include "gpu/recorder.hpp"

namespace tidepool::gpu {

class QueryPool;

struct QuerySlot {
    std::shared_ptr<QueryPool> pool;
    uint32_t index = 0;
};

// The worker fills it; the calling thread reads it once the serial that ended it is complete.
class QueryResult {
public:
    // Nothing if the device was lost.
    std::optional<uint64_t> sum() const;

private:
    friend class Queries;
    std::vector<QuerySlot> pieces_;
};

class Queries {
public:
    Queries(std::shared_ptr<Context> context, Recorder& recorder) : context_(std::move(context)), recorder_(recorder) {}

    void begin_count(std::shared_ptr<QueryResult> result);
    void end_count(const std::shared_ptr<QueryResult>& result);
    void write_timestamp(QueryResult& result);

    // Inside a pass: the first before draws that count, the second before those that do not and before its end.
    void resume() {
        if (!counting_.empty() && !open_.pool) open_piece();
    }
    void pause();

private:
    struct Supply {
        VkQueryType type;
        QuerySlot next;
        uint64_t held_batch = 0;
    };

    void open_piece();
    QuerySlot take(Supply& supply);

    std::shared_ptr<Context> context_;
    Recorder& recorder_;
    Supply occlusions_{VK_QUERY_TYPE_OCCLUSION};
    Supply timestamps_{VK_QUERY_TYPE_TIMESTAMP};
    std::vector<std::shared_ptr<QueryResult>> counting_;
    QuerySlot open_;
};

}  // namespace tidepool::gpu
