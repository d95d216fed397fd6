// Memory that the calling thread writes and the GPU reads: staging, and the storage of dynamic resources.
#pragma once

#include <deque>

#include "gpu/command_queue.hpp"

namespace tidepool::gpu {

struct HostSpan {
    VkBuffer buffer = VK_NULL_HANDLE;
    uint64_t offset = 0;
    std::byte* data = nullptr;
};

class HostMemory {
public:
    // What may be waiting for the GPU. Beyond it, the calling thread waits.
    static constexpr uint64_t kStagingCap = 32 * kMiB;
    // Uploads are cut into pieces of this size, so that the GPU copies one while the next is written.
    static constexpr uint64_t kPageBytes = kMiB;

    class Slice {
    public:
        Slice() = default;
        Slice(HostMemory& memory, Heap::Range* range) : range_(range, Retire{&memory}) {}

        explicit operator bool() const { return range_ != nullptr; }
        HostSpan span() const {
            return {range_->block().buffer(), range_->offset(), range_->block().data() + range_->offset()};
        }
        uint64_t size() const { return range_->size(); }

        // Frees it at once, which is right only if the GPU has finished with it.
        void free_now() { range_.release()->free(); }

    private:
        // The memory is reused only after the commands pushed so far have run.
        struct Retire {
            HostMemory* memory;
            void operator()(Heap::Range* range) const { memory->retire(range); }
        };
        std::unique_ptr<Heap::Range, Retire> range_;
    };

    HostMemory(Context& context, CommandQueue& queue) : context_(context), queue_(queue) {}

    // Both may flush.
    Slice allocate(uint64_t size);
    // For commands that are pushed before the next call of either.
    HostSpan stage(uint64_t size, uint64_t alignment = 16) {
        const uint64_t offset = round_up(page_span_.offset + used_, alignment) - page_span_.offset;
        if (offset + size > page_size_) [[unlikely]]
            return stage_on_new_page(size, alignment);
        used_ = offset + size;
        return {page_span_.buffer, page_span_.offset + offset, page_span_.data + offset};
    }

    // Gives blocks back to Vulkan, beyond those that staging is likely to need again.
    void trim();

private:
    struct Retired {
        Heap::Range* range;
        Serial serial;
    };

    HostSpan stage_on_new_page(uint64_t size, uint64_t alignment);
    void retire(Heap::Range* range) noexcept;
    void reclaim();
    void wait_for_oldest();
    void drop_empty_blocks(uint64_t kept_bytes);

    Context& context_;
    CommandQueue& queue_;
    Heap heap_;
    std::deque<Retired> retired_;
    uint64_t retired_bytes_ = 0;
    uint64_t unflushed_bytes_ = 0;
    Serial unflushed_serial_ = 0;

    Slice page_;
    HostSpan page_span_;
    uint64_t page_size_ = 0;
    uint64_t used_ = 0;
};

}  // namespace tidepool::gpu
