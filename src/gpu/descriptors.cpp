#include "gpu/descriptors.hpp"

#include <algorithm>
#include <cstring>

#include "base/bits.hpp"

namespace tidepool::gpu {
namespace {

constexpr uint32_t kPageBytes = 512 * 1024;
constexpr size_t kMaxPages = 16;
constexpr uint32_t kSetsPerPool = 256;

Handle<VkDescriptorPool> make_descriptor_pool(const Context& context, uint32_t sets,
                                              std::span<const VkDescriptorPoolSize> sizes) {
    return context.create(context.vk.vkCreateDescriptorPool, context.vk.vkDestroyDescriptorPool,
                          {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                           .maxSets = sets,
                           .poolSizeCount = static_cast<uint32_t>(sizes.size()),
                           .pPoolSizes = sizes.data()},
                          "create a descriptor pool");
}

VkDescriptorSet make_descriptor_set(const Context& context, VkDescriptorPool pool, VkDescriptorSetLayout layout) {
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pool,
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    check(context.vk.vkAllocateDescriptorSets(context.device, &info, &set), "allocate a descriptor set");
    return set;
}

size_t stage_index(uint32_t block) {
    return static_cast<size_t>(shader::stage_of(static_cast<shader::Block>(block)));
}

template <typename Item>
void move_oldest_to_back(std::deque<Item>& items) {
    std::rotate(items.begin(), items.begin() + 1, items.end());
}

}  // namespace

Blocks::Blocks(Context& context, Recorder& recorder, const Pipelines& pipelines)
    : context_(context), recorder_(recorder), pipelines_(pipelines) {
    const VkPhysicalDeviceLimits& limits = context.adapter->limits();
    alignment_ =
        static_cast<uint32_t>(std::max(limits.minUniformBufferOffsetAlignment, limits.minStorageBufferOffsetAlignment));
    for (uint32_t index = 0; index < shader::kBlockCount; ++index) contents_[index].resize(shader::kBlockBytes[index]);
    pages_.push_back(make_page());
}

void Blocks::write(shader::Block block, uint32_t offset, std::span<const std::byte> bytes) {
    const auto index = static_cast<size_t>(block);
    std::memcpy(contents_[index].data() + offset, bytes.data(), bytes.size());
    copied_bytes_[index] = std::min(copied_bytes_[index], offset);
}

void Blocks::reserve(const shader::Module& vertex, const shader::Module& pixel) {
    while (!copy_stale_blocks(vertex, pixel)) turn_page();
}

bool Blocks::copy_stale_blocks(const shader::Module& vertex, const shader::Module& pixel) {
    for (uint32_t index = 0; index < shader::kBlockCount; ++index) {
        const uint32_t needed = std::max(vertex.block_bytes[index], pixel.block_bytes[index]);
        if (needed <= copied_bytes_[index]) continue;
        // The descriptor spans the whole block, though less is written.
        if (used_ + shader::kBlockBytes[index] > kPageBytes) return false;
        std::memcpy(pages_.back().memory->data() + used_, contents_[index].data(), needed);
        offsets_[index] = used_;
        copied_bytes_[index] = needed;
        used_ += round_up(needed, alignment_);
        bound_batches_[stage_index(index)] = 0;
    }
    return true;
}

void Blocks::bind(VkCommandBuffer commands) {
    for (size_t stage = 0; stage < bound_batches_.size(); ++stage) {
        if (bound_batches_[stage] == recorder_.batch()) continue;
        Page& page = pages_.back();
        bound_batches_[stage] = page.last_batch = recorder_.batch();
        std::array<uint32_t, shader::kBlockCount> offsets{};
        uint32_t count = 0;
        for (uint32_t index = 0; index < shader::kBlockCount; ++index) {
            if (stage_index(index) == stage) offsets[count++] = offsets_[index];
        }
        context_.vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.layout(),
                                            shader::block_set(static_cast<shader::Stage>(stage)), 1, &page.sets[stage],
                                            count, offsets.data());
    }
}

void Blocks::turn_page() {
    if (pages_.size() >= kMaxPages) {
        if (pages_.front().last_batch == recorder_.batch()) recorder_.submit_early();
        while (pages_.front().last_batch != recorder_.batch() && !recorder_.is_done(pages_.front().last_batch)) {
            recorder_.wait_for_oldest_batch();
        }
    }
    if (recorder_.is_done(pages_.front().last_batch)) {
        move_oldest_to_back(pages_);
    } else {
        pages_.push_back(make_page());
    }
    used_ = 0;
    copied_bytes_ = {};
    offsets_ = {};
    bound_batches_ = {};
}

Blocks::Page Blocks::make_page() const {
    Page page{.memory = std::make_unique<MemoryBlock>(context_, kPageBytes)};
    constexpr VkDescriptorPoolSize kSizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, shader::kBlockCount},
                                               {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, 1}};
    page.pool = make_descriptor_pool(context_, 2, kSizes);
    page.sets = {make_descriptor_set(context_, *page.pool, pipelines_.block_layout(shader::Stage::vertex)),
                 make_descriptor_set(context_, *page.pool, pipelines_.block_layout(shader::Stage::pixel))};
    for (uint32_t index = 0; index < shader::kBlockCount; ++index) {
        const VkDescriptorBufferInfo range{page.memory->buffer(), 0, shader::kBlockBytes[index]};
        const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         .dstSet = page.sets[stage_index(index)],
                                         .dstBinding = index,
                                         .descriptorCount = 1,
                                         .descriptorType = descriptor_type(static_cast<shader::Block>(index)),
                                         .pBufferInfo = &range};
        context_.vk.vkUpdateDescriptorSets(context_.device, 1, &write, 0, nullptr);
    }
    return page;
}

void TextureSets::bind(VkCommandBuffer commands, std::span<const VkDescriptorImageInfo> slots, uint32_t used,
                       uint32_t changed) {
    const Functions& vk = context_.vk;
    const bool push = context_.adapter->extensions().push_descriptor;
    VkDescriptorSet set = push ? VK_NULL_HANDLE : allocate_set();
    std::array<VkWriteDescriptorSet, shader::kSamplerSlots> writes;
    uint32_t count = 0;
    // Some drivers read every descriptor of a set, so the slots that no shader uses repeat one that is used.
    for (const uint32_t slot : SetBits(push ? changed : (1U << shader::kSamplerSlots) - 1)) {
        writes[count++] = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                           .dstSet = set,
                           .dstBinding = slot,
                           .descriptorCount = 1,
                           .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                           .pImageInfo = &slots[(used >> slot & 1) != 0 ? slot : std::countr_zero(used)]};
    }
    if (push) {
        vk.vkCmdPushDescriptorSetKHR(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.layout(), 1, count,
                                     writes.data());
        return;
    }
    vk.vkUpdateDescriptorSets(context_.device, count, writes.data(), 0, nullptr);
    vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_.layout(), 1, 1, &set, 0, nullptr);
}

VkDescriptorSet TextureSets::allocate_set() {
    if (sets_left_ == 0) {
        if (!pools_.empty() && recorder_.is_done(pools_.front().last_batch)) {
            move_oldest_to_back(pools_);
            check(context_.vk.vkResetDescriptorPool(context_.device, *pools_.back().handle, 0),
                  "reset a descriptor pool");
        } else {
            constexpr VkDescriptorPoolSize kSizes[] = {
                {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, kSetsPerPool * shader::kSamplerSlots}};
            pools_.push_back({make_descriptor_pool(context_, kSetsPerPool, kSizes)});
        }
        sets_left_ = kSetsPerPool;
    }
    --sets_left_;
    pools_.back().last_batch = recorder_.batch();
    return make_descriptor_set(context_, *pools_.back().handle, pipelines_.texture_layout());
}

}  // namespace tidepool::gpu
