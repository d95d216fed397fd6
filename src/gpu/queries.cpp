#include "gpu/queries.hpp"

namespace tidepool::gpu {

// Holds the context, because a program may keep a query across the Reset that replaces the Vulkan device.
class QueryPool {
public:
    static constexpr uint32_t kSlots = 256;

    QueryPool(std::shared_ptr<Context> context, VkQueryType type)
        : context_(std::move(context)),
          pool_(context_->create(
              context_->vk.vkCreateQueryPool, context_->vk.vkDestroyQueryPool,
              {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, .queryType = type, .queryCount = kSlots},
              "create a query pool")) {
        context_->vk.vkResetQueryPool(context_->device, *pool_, 0, kSlots);
    }

    VkQueryPool handle() const { return *pool_; }

    std::optional<uint64_t> read(uint32_t index) const {
        if (context_->lost) return std::nullopt;
        uint64_t value = 0;
        const VkResult result =
            context_->vk.vkGetQueryPoolResults(context_->device, *pool_, index, 1, sizeof value, &value, sizeof value,
                                               VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
        return result == VK_SUCCESS ? std::optional(value) : std::nullopt;
    }

private:
    std::shared_ptr<Context> context_;
    Handle<VkQueryPool> pool_;
};

namespace {

struct HeldPool : Retirable {
    explicit HeldPool(std::shared_ptr<QueryPool> held) : pool(std::move(held)) {}
    std::shared_ptr<QueryPool> pool;
};

}  // namespace

std::optional<uint64_t> QueryResult::sum() const {
    uint64_t total = 0;
    for (const QuerySlot& piece : pieces_) {
        const auto value = piece.pool->read(piece.index);
        if (!value) return std::nullopt;
        total += *value;
    }
    return total;
}

void Queries::begin_count(std::shared_ptr<QueryResult> result) {
    pause();
    counting_.push_back(std::move(result));
}

void Queries::end_count(const std::shared_ptr<QueryResult>& result) {
    pause();
    std::erase(counting_, result);
}

void Queries::write_timestamp(QueryResult& result) {
    const QuerySlot& slot = result.pieces_.emplace_back(take(timestamps_));
    context_->vk.vkCmdWriteTimestamp(recorder_.main(), VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, slot.pool->handle(),
                                     slot.index);
}

void Queries::open_piece() {
    open_ = take(occlusions_);
    for (const auto& result : counting_) result->pieces_.push_back(open_);
    const bool precise = context_->adapter->features().occlusionQueryPrecise != 0;
    context_->vk.vkCmdBeginQuery(recorder_.main(), open_.pool->handle(), open_.index,
                                 precise ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
}

void Queries::pause() {
    if (!open_.pool) return;
    context_->vk.vkCmdEndQuery(recorder_.main(), open_.pool->handle(), open_.index);
    open_ = {};
}

QuerySlot Queries::take(Supply& supply) {
    if (!supply.next.pool || supply.next.index == QueryPool::kSlots) {
        supply.next = {std::make_shared<QueryPool>(context_, supply.type), 0};
        supply.held_batch = 0;
    }
    if (std::exchange(supply.held_batch, recorder_.batch()) != recorder_.batch()) {
        recorder_.retire(std::make_unique<HeldPool>(supply.next.pool));
    }
    return {supply.next.pool, supply.next.index++};
}

}  // namespace tidepool::gpu
