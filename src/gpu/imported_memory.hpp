#pragma once

#include <span>

#include "gpu/context.hpp"

namespace tidepool::gpu {

// Pages of the process's own memory, as a buffer that the GPU can copy to and from.
class ImportedMemory {
public:
    // Both ends of `pages` are multiples of kImportPage.
    ImportedMemory(const Context& context, std::span<std::byte> pages);

    VkBuffer buffer() const { return *buffer_; }

private:
    Handle<VkDeviceMemory> memory_;
    Handle<VkBuffer> buffer_;
};

}  // namespace tidepool::gpu
