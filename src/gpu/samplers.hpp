#pragma once

#include <unordered_map>

#include "gpu/draw_state.hpp"
#include "gpu/recorder.hpp"

namespace tidepool::gpu {

class Samplers {
public:
    explicit Samplers(const Context& context) : context_(context) {}

    VkSampler get(const SamplerKey& key);

    // Devices allow as few as 4,000 samplers, and a program that animates a border colour asks for more. This forgets
    // them all when there are many, and then returns true.
    bool trim(Recorder& recorder);

private:
    struct Hash {
        size_t operator()(const SamplerKey& key) const;
    };
    struct Table : Retirable {
        std::unordered_map<SamplerKey, Handle<VkSampler>, Hash> samplers;
    };

    Handle<VkSampler> create(const SamplerKey& key) const;

    const Context& context_;
    std::unique_ptr<Table> table_ = std::make_unique<Table>();
    SamplerKey last_key_;
    VkSampler last_ = VK_NULL_HANDLE;
};

}  // namespace tidepool::gpu
