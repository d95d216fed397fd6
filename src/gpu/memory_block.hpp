#pragma once

#include <cstddef>

#include "gpu/context.hpp"

namespace tidepool::gpu {

// One vkAllocateMemory.
class MemoryBlock : public Retirable {
public:
    // Video memory of one type.
    MemoryBlock(Context& context, uint64_t size, uint32_t type);

    // Host memory, mapped, under one buffer that serves every use. It is cached where the device offers that, because
    // programs read what they lock.
    MemoryBlock(Context& context, uint64_t size);

    ~MemoryBlock() override { counter_ -= counted_; }

    uint64_t size() const { return size_; }
    VkDeviceMemory memory() const { return *memory_; }
    VkBuffer buffer() const { return *buffer_; }
    std::byte* data() const { return data_; }

private:
    void allocate(const Context& context, uint64_t size, uint32_t type);

    std::atomic<uint64_t>& counter_;
    uint64_t counted_ = 0;
    uint64_t size_;
    Handle<VkDeviceMemory> memory_;
    Handle<VkBuffer> buffer_;
    std::byte* data_ = nullptr;
};

}  // namespace tidepool::gpu
