// Makes each pipeline once, under the one layout that all shaders share.
#pragma once

#include <cstring>
#include <unordered_map>

#include "gpu/draw_state.hpp"
#include "gpu/pipeline_cache.hpp"

namespace tidepool::gpu {

struct PipelineKey {
    const shader::Module* vertex = nullptr;
    const shader::Module* pixel = nullptr;
    const shader::Module* geometry = nullptr;  // Mostly there is none.
    VertexLayout layout;
    Output output;
    std::array<VkFormat, kColorTargets> color_formats{};
    VkFormat depth_format = VK_FORMAT_UNDEFINED;
    VkFormat stencil_format = VK_FORMAT_UNDEFINED;
    uint32_t samples = 1;
    VkPrimitiveTopology topology_class = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;

    bool operator==(const PipelineKey& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};
static_assert(std::has_unique_object_representations_v<PipelineKey>, "keys are hashed and compared as bytes");

// The corner and size of a blit's source, as texture coordinates.
using BlitConstants = std::array<float, 4>;

class Pipelines {
public:
    Pipelines(const Context& context, bool use_disk_cache);

    VkDescriptorSetLayout block_layout(shader::Stage stage) const {
        return *block_layouts_[static_cast<size_t>(stage)];
    }
    VkDescriptorSetLayout texture_layout() const { return *texture_layout_; }
    VkPipelineLayout layout() const { return *layout_; }

    VkPipeline get(const PipelineKey& key);
    void save() { cache_.save(); }

private:
    struct Hash {
        size_t operator()(const PipelineKey& key) const;
    };

    VkShaderModule module_for(const shader::Module& module);
    Handle<VkPipeline> create(const PipelineKey& key);

    const Context& context_;
    std::array<Handle<VkDescriptorSetLayout>, 2> block_layouts_;
    Handle<VkDescriptorSetLayout> texture_layout_;
    Handle<VkPipelineLayout> layout_;
    PipelineCache cache_;
    std::unordered_map<const shader::Module*, Handle<VkShaderModule>> modules_;
    std::unordered_map<PipelineKey, Handle<VkPipeline>, Hash> pipelines_;
};

VkDescriptorType descriptor_type(shader::Block block);

}  // namespace tidepool::gpu
