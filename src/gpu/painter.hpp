// The worker's copy of the draw state, and the Vulkan calls that bring a command buffer up to it.
#pragma once

#include "gpu/descriptors.hpp"
#include "gpu/render_pass.hpp"
#include "gpu/samplers.hpp"

namespace tidepool::gpu {

class Painter {
public:
    struct State {
        Targets targets;
        PipelineKey key;
        Raster raster;
        VkViewport viewport{};
        VkRect2D scissor{};
        std::array<TextureBinding, shader::kSamplerSlots> textures{};
        std::array<BufferBinding, kVertexBindings> vertex_buffers{};
        BufferBinding index_buffer;
        VkIndexType index_type = VK_INDEX_TYPE_UINT16;
    };

    Painter(Context& context, Recorder& recorder, RenderPass& pass, Queries& queries, bool use_disk_cache);

    void set_targets(const Targets& targets);
    void set_shaders(const shader::Module& vertex, const shader::Module& pixel);
    void set_geometry_shader(const shader::Module* geometry);
    void set_layout(const VertexLayout& layout);
    void set_output(const Output& output);
    void set_raster(const Raster& raster);
    void set_viewport(const VkViewport& viewport, const VkRect2D& scissor);
    void set_texture(uint32_t slot, const TextureBinding& texture);
    // With the same view and sampler.
    void set_image(uint32_t slot, Image* image);
    void set_vertex_buffer(uint32_t binding, const BufferBinding& buffer);
    void set_index_buffer(const BufferBinding& buffer, VkIndexType type);
    Blocks& blocks() { return blocks_; }

    void draw(const Draw& draw);

    // Draws one triangle with a state of its own. The program's state stays, and its queries do not count it.
    void draw_aside(const State& state, const BlitConstants& constants);
    void save_pipelines() { pipelines_.save(); }

private:
    enum Stale : uint32_t {
        kTargets = 1,
        kPipeline = 2,
        kRaster = 4,
        kViewport = 8,
        kIndices = 16,
        kEverything = 31,
    };

    void forget_bindings();
    void prepare(const Draw& draw);
    void open_pass(uint32_t textures, uint32_t vertex_buffers, bool indices);
    void apply_topology(VkPrimitiveTopology topology);
    void apply_pipeline();
    void apply_raster();
    void apply_textures(uint32_t used, uint32_t changed);

    const Functions& vk_;
    Recorder& recorder_;
    RenderPass& pass_;
    Queries& queries_;
    Pipelines pipelines_;
    Samplers samplers_;
    Blocks blocks_;
    TextureSets texture_sets_;
    uint32_t most_texture_changes_;

    State state_;
    uint32_t stale_ = kEverything;
    uint32_t stale_textures_ = ~0U;
    uint32_t stale_vertex_buffers_ = ~0U;

    // What the command buffer has.
    uint64_t batch_ = 0;
    uint64_t pass_number_ = 0;
    VkCommandBuffer commands_ = VK_NULL_HANDLE;
    VkPipeline pipeline_ = VK_NULL_HANDLE;
    VkPrimitiveTopology topology_ = VK_PRIMITIVE_TOPOLOGY_MAX_ENUM;
    std::array<VkDescriptorImageInfo, shader::kSamplerSlots> descriptors_{};
    uint32_t draws_in_batch_ = 0;
    uint32_t texture_changes_in_batch_ = 0;
};

}  // namespace tidepool::gpu
