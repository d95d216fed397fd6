// The worker's command buffers: what goes into which, the barriers between, and their submission.
//
// A batch has two. The setup buffer runs first and takes the uploads that nothing in the batch has to precede, so they
// do not interrupt a render pass. The main buffer takes the rest, in order.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "gpu/objects.hpp"
#include "gpu/timeline.hpp"

namespace tidepool::gpu {

class Recorder {
public:
    // `end_pass` closes the render pass, if one is open.
    Recorder(Context& context, Timeline& timeline, std::function<void()> end_pass);

    // Numbers the batch being recorded.
    uint64_t batch() const { return batch_number_; }
    bool is_done(uint64_t batch) const { return batch <= last_done_batch_; }

    VkCommandBuffer main() { return begun(main_); }

    // The main buffer, outside any pass, after whatever must precede this transfer. Either object may be null.
    VkCommandBuffer transfer(Object* source, Object* target);
    // The same for a write from host memory, which may go to the setup buffer. `disjoint` promises that it overlaps
    // no write since the last call without that flag.
    VkCommandBuffer upload(Object& target, bool disjoint = false);

    // Orders a newly placed object after the last tenant of its memory.
    void adopt(Image& image);
    void adopt(Buffer& buffer);
    void change_layout(VkCommandBuffer commands, const Image& image, VkImageLayout from, VkImageLayout to) const;

    // For a render pass, which must be closed before it calls barrier().
    bool is_unsafe_to_read(const Object& object) const { return object.accesses.write_epoch == main_.epoch; }
    bool is_unsafe_to_write(const Object& object) const { return conflicts_with_write(object, main_); }
    bool was_just_read(const Object& object) const { return object.accesses.read_epoch == main_.epoch; }
    void note_read(Object& object) const;
    void note_write(Object& object) const;
    void barrier() { barrier(main_); }

    // If this throws, the caller still has the object.
    template <typename T>
    void retire(std::unique_ptr<T>&& object) {
        current_.retired.emplace_back(std::move(object));
    }
    // Also notes that its memory may have a new tenant.
    void retire_object(std::unique_ptr<Object>&& object);

    // Submits what there is without ending the serial, to keep the GPU busy.
    void submit_early();
    void submit_for_present(VkSemaphore acquired, VkSemaphore drawn);
    void end_serial(Serial serial);

    // Destroys what finished batches held.
    void collect();
    void wait_for_oldest_batch();
    // After a loss: nothing more will run.
    void abandon();

private:
    struct Batch {
        Handle<VkCommandPool> pool;
        std::array<VkCommandBuffer, 2> buffers{};
        std::vector<std::unique_ptr<Retirable>> retired;
        uint64_t number = 0;
        uint64_t value = 0;
    };

    struct Stream {
        uint32_t index;
        uint64_t epoch = 0;
        bool begun = false;
    };

    static bool conflicts_with_write(const Object& object, const Stream& stream) {
        return object.accesses.write_epoch == stream.epoch || object.accesses.read_epoch == stream.epoch;
    }
    Stream& stream_for_new_tenant();
    VkCommandBuffer begun(Stream& stream);
    void barrier(Stream& stream);
    void open_batch();
    void submit(uint64_t value, VkSemaphore wait = VK_NULL_HANDLE, VkSemaphore signal = VK_NULL_HANDLE);

    Context& context_;
    const Functions& vk_;
    Timeline& timeline_;
    std::function<void()> end_pass_;

    Batch current_;
    std::deque<Batch> in_flight_;
    std::vector<Batch> spare_;
    Stream setup_{0};
    Stream main_{1};
    uint64_t last_epoch_ = 0;
    uint64_t batch_number_ = 0;
    uint64_t last_done_batch_ = 0;
    uint64_t last_value_ = 0;
    bool main_used_freed_memory_ = false;
};

}  // namespace tidepool::gpu
