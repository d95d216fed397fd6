// Gets uniform blocks and textures to the shaders.
#pragma once

#include <deque>
#include <span>

#include "gpu/pipelines.hpp"
#include "gpu/recorder.hpp"

namespace tidepool::gpu {

// Keeps the blocks' contents, and copies what a draw reads of them to pages of host memory.
class Blocks {
public:
    Blocks(Context& context, Recorder& recorder, const Pipelines& pipelines);

    void write(shader::Block block, uint32_t offset, std::span<const std::byte> bytes);

    // Turning a page can end the batch, so this comes before anything else of a draw.
    void reserve(const shader::Module& vertex, const shader::Module& pixel);
    void bind(VkCommandBuffer commands);

private:
    struct Page {
        std::unique_ptr<MemoryBlock> memory;
        Handle<VkDescriptorPool> pool;
        std::array<VkDescriptorSet, 2> sets{};  // By stage.
        uint64_t last_batch = 0;
    };

    bool copy_stale_blocks(const shader::Module& vertex, const shader::Module& pixel);
    void turn_page();
    Page make_page() const;

    Context& context_;
    Recorder& recorder_;
    const Pipelines& pipelines_;
    uint32_t alignment_;
    std::array<std::vector<std::byte>, shader::kBlockCount> contents_;
    std::array<uint32_t, shader::kBlockCount> copied_bytes_{};  // Of the current contents, on the current page.
    std::array<uint32_t, shader::kBlockCount> offsets_{};
    std::deque<Page> pages_;  // The last is the current one.
    uint32_t used_ = 0;
    std::array<uint64_t, 2> bound_batches_{};  // By stage.
};

class TextureSets {
public:
    TextureSets(const Context& context, Recorder& recorder, const Pipelines& pipelines)
        : context_(context), recorder_(recorder), pipelines_(pipelines) {}

    // Binds the slots of `used`. Those outside `changed` are as they were in the last call for this command buffer.
    void bind(VkCommandBuffer commands, std::span<const VkDescriptorImageInfo> slots, uint32_t used, uint32_t changed);

private:
    struct Pool {
        Handle<VkDescriptorPool> handle;
        uint64_t last_batch = 0;
    };

    VkDescriptorSet allocate_set();

    const Context& context_;
    Recorder& recorder_;
    const Pipelines& pipelines_;
    std::deque<Pool> pools_;  // The last is the current one.
    uint32_t sets_left_ = 0;
};

}  // namespace tidepool::gpu
