#include "gpu/recorder.hpp"

namespace tidepool::gpu {
namespace {

// Bounds how far the worker runs ahead of the GPU, and so the memory that batches hold.
constexpr size_t kMaxBatchesInFlight = 8;
constexpr VkAccessFlags kAnyAccess = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;

}  // namespace

Recorder::Recorder(Context& context, Timeline& timeline, std::function<void()> end_pass)
    : context_(context), vk_(context.vk), timeline_(timeline), end_pass_(std::move(end_pass)) {
    open_batch();
}

VkCommandBuffer Recorder::transfer(Object* source, Object* target) {
    end_pass_();
    if ((source != nullptr && is_unsafe_to_read(*source)) || (target != nullptr && is_unsafe_to_write(*target)))
        barrier();
    if (source != nullptr) note_read(*source);
    if (target != nullptr) note_write(*target);
    return main();
}

VkCommandBuffer Recorder::upload(Object& target, bool disjoint) {
    Stream& stream = target.accesses.main_batch == batch_number_ ? main_ : setup_;
    if (&stream == &main_) end_pass_();
    if (!disjoint && conflicts_with_write(target, stream)) barrier(stream);
    target.accesses.write_epoch = stream.epoch;
    return begun(stream);
}

Recorder::Stream& Recorder::stream_for_new_tenant() {
    if (!main_used_freed_memory_) return setup_;
    end_pass_();
    return main_;
}

void Recorder::adopt(Image& image) {
    Stream& stream = stream_for_new_tenant();
    if (&stream == &main_) image.accesses.main_batch = batch_number_;
    change_layout(begun(stream), image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    stream.epoch = ++last_epoch_;
}

void Recorder::adopt(Buffer& buffer) {
    Stream& stream = stream_for_new_tenant();
    if (&stream == &main_) buffer.accesses.main_batch = batch_number_;
    buffer.accesses.write_epoch = stream.epoch;  // So that its first upload waits.
}

void Recorder::change_layout(VkCommandBuffer commands, const Image& image, VkImageLayout from, VkImageLayout to) const {
    const VkMemoryBarrier everything{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT, kAnyAccess};
    const VkImageMemoryBarrier change{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                      .dstAccessMask = kAnyAccess,
                                      .oldLayout = from,
                                      .newLayout = to,
                                      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                      .image = image.handle(),
                                      .subresourceRange = image.whole()};
    vk_.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 1,
                             &everything, 0, nullptr, 1, &change);
}

void Recorder::note_read(Object& object) const {
    object.accesses.read_epoch = main_.epoch;
    object.accesses.main_batch = batch_number_;
}

void Recorder::note_write(Object& object) const {
    object.accesses.write_epoch = main_.epoch;
    object.accesses.main_batch = batch_number_;
}

void Recorder::retire_object(std::unique_ptr<Object>&& object) {
    main_used_freed_memory_ |= object->accesses.main_batch == batch_number_;
    retire(std::move(object));
}

VkCommandBuffer Recorder::begun(Stream& stream) {
    VkCommandBuffer commands = current_.buffers[stream.index];
    if (!stream.begun) {
        const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
        check(vk_.vkBeginCommandBuffer(commands, &info), "begin a command buffer");
        stream.begun = true;
        // Mesa 22.3's lavapipe drops a barrier that opens a command buffer, and then overwrites memory that the last
        // batch still samples. Any command before it will do.
        if (&stream == &setup_) vk_.vkCmdSetStencilReference(commands, VK_STENCIL_FACE_FRONT_AND_BACK, 0);
    }
    return commands;
}

void Recorder::barrier(Stream& stream) {
    const VkMemoryBarrier everything{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT,
                                     kAnyAccess | VK_ACCESS_HOST_READ_BIT};
    vk_.vkCmdPipelineBarrier(begun(stream), VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &everything, 0,
                             nullptr, 0, nullptr);
    stream.epoch = ++last_epoch_;
}

void Recorder::submit_early() {
    if ((last_value_ + 2) % Timeline::kValuesPerSerial > 1) submit(last_value_ + 1);
}

void Recorder::submit_for_present(VkSemaphore acquired, VkSemaphore drawn) {
    submit(last_value_ + 1, acquired, drawn);
}

void Recorder::end_serial(Serial serial) {
    submit(Timeline::end_of(serial));
}

void Recorder::submit(uint64_t value, VkSemaphore wait, VkSemaphore signal) {
    end_pass_();
    std::array<VkCommandBuffer, 2> buffers{};
    uint32_t count = 0;
    for (Stream* stream : {&setup_, &main_}) {
        if (!stream->begun) continue;
        // Every buffer ends in a barrier, so each starts with no hazard.
        barrier(*stream);
        buffers[count] = current_.buffers[stream->index];
        check(vk_.vkEndCommandBuffer(buffers[count++]), "end a command buffer");
        stream->begun = false;
    }
    const std::array signals{timeline_.semaphore(), signal};
    const std::array<uint64_t, 2> values{value, 0};
    const uint32_t signal_count = signal != VK_NULL_HANDLE ? 2 : 1;
    const VkTimelineSemaphoreSubmitInfo timeline{.sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                                 .signalSemaphoreValueCount = signal_count,
                                                 .pSignalSemaphoreValues = values.data()};
    const VkPipelineStageFlags waiting_stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .pNext = &timeline,
                            .waitSemaphoreCount = wait != VK_NULL_HANDLE ? 1U : 0U,
                            .pWaitSemaphores = &wait,
                            .pWaitDstStageMask = &waiting_stages,
                            .commandBufferCount = count,
                            .pCommandBuffers = buffers.data(),
                            .signalSemaphoreCount = signal_count,
                            .pSignalSemaphores = signals.data()};
    check(vk_.vkQueueSubmit(context_.queue, 1, &info, VK_NULL_HANDLE), "submit commands");
    current_.value = last_value_ = value;
    in_flight_.push_back(std::move(current_));
    timeline_.announce(value);
    if (in_flight_.size() >= kMaxBatchesInFlight) wait_for_oldest_batch();
    collect();
    open_batch();
}

void Recorder::collect() {
    while (!in_flight_.empty() && timeline_.reached(in_flight_.front().value)) {
        if (context_.lost) throw_vulkan_error(VK_ERROR_DEVICE_LOST, "finish its work");
        Batch& batch = in_flight_.front();
        last_done_batch_ = batch.number;
        check(vk_.vkResetCommandPool(context_.device, *batch.pool, 0), "reset a command pool");
        // In order, so that an object goes before the memory under it.
        for (auto& object : batch.retired) object.reset();
        batch.retired.clear();
        spare_.push_back(std::move(batch));
        in_flight_.pop_front();
    }
}

void Recorder::wait_for_oldest_batch() {
    if (!in_flight_.empty()) timeline_.wait_for(in_flight_.front().value);
    collect();
}

void Recorder::abandon() {
    context_.drain();
    in_flight_.clear();
    current_.pool = {};
    current_.retired.clear();
}

void Recorder::open_batch() {
    if (spare_.empty()) {
        current_.pool = context_.create(vk_.vkCreateCommandPool, vk_.vkDestroyCommandPool,
                                        {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                         .queueFamilyIndex = context_.adapter->queue_family()},
                                        "create a command pool");
        const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                               .commandPool = *current_.pool,
                                               .commandBufferCount = 2};
        check(vk_.vkAllocateCommandBuffers(context_.device, &info, current_.buffers.data()),
              "allocate command buffers");
    } else {
        current_ = std::move(spare_.back());
        spare_.pop_back();
    }
    current_.number = ++batch_number_;
    setup_.epoch = ++last_epoch_;
    main_.epoch = ++last_epoch_;
    main_used_freed_memory_ = false;
}

}  // namespace tidepool::gpu
