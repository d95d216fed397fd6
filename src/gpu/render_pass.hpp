#pragma once

#include "gpu/draw_state.hpp"
#include "gpu/queries.hpp"

namespace tidepool::gpu {

// Stays open for as long as the targets are the same and nothing needs a barrier.
class RenderPass {
public:
    RenderPass(const Context& context, Recorder& recorder, Queries& queries)
        : vk_(context.vk), recorder_(recorder), queries_(queries) {}

    // Differs for each pass; zero while none is open.
    uint64_t number() const { return open_ ? opened_ : 0; }
    bool is_open_on(const Targets& targets) const { return open_ && targets == targets_; }

    void open(const Targets& targets) { begin(targets, {}, nullptr); }
    void close();

    void clear(const Targets& targets, const Clear& clear);
    void resolve_depth(const Surface& from, const Surface& to);

private:
    void begin(const Targets& targets, const Clear& clear, const Surface* depth_resolve);
    void order_writes(const Targets& targets, const Surface* depth_resolve);

    const Functions& vk_;
    Recorder& recorder_;
    Queries& queries_;
    Targets targets_;
    bool open_ = false;
    uint64_t opened_ = 0;
};

}  // namespace tidepool::gpu
