// The driver's compiled pipelines, kept between runs in the user's cache folder: one file for each program and GPU.
#pragma once

#include <chrono>
#include <string>

#include "gpu/context.hpp"

namespace tidepool::gpu {

class PipelineCache {
public:
    PipelineCache(const Context& context, bool use_disk);
    PipelineCache(const PipelineCache&) = delete;
    PipelineCache& operator=(const PipelineCache&) = delete;
    ~PipelineCache() { save(); }

    VkPipelineCache handle() const { return *cache_; }

    // Saves now and then, because many games end without releasing their device.
    void note_new_pipeline();
    void save() noexcept;

private:
    const Context& context_;
    std::string path_;  // Empty if nothing is kept.
    Handle<VkPipelineCache> cache_;
    bool unsaved_ = false;
    std::chrono::steady_clock::time_point last_save_ = std::chrono::steady_clock::now();
};

}  // namespace tidepool::gpu
