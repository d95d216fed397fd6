// The Vulkan device, as both threads see it.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

#include "gpu/adapter.hpp"

namespace tidepool::gpu {

// What the process's own memory must be aligned to, for the GPU to use it.
constexpr uint32_t kImportPage = 4096;

// Owns one object of a Vulkan device.
template <typename Object>
class Handle {
public:
    using Destroy = void(VKAPI_PTR*)(VkDevice, Object, const VkAllocationCallbacks*);

    Handle() = default;
    Handle(VkDevice device, Object object, Destroy destroy) : device_(device), destroy_(destroy), object_(object) {}
    Handle(Handle&& other) noexcept
        : device_(other.device_),
          destroy_(std::exchange(other.destroy_, nullptr)),
          object_(std::exchange(other.object_, Object{})) {}
    Handle& operator=(Handle other) noexcept {
        std::swap(device_, other.device_);
        std::swap(destroy_, other.destroy_);
        std::swap(object_, other.object_);
        return *this;
    }
    ~Handle() {
        if (destroy_ != nullptr) destroy_(device_, object_, nullptr);
    }

    const Object& operator*() const { return object_; }
    explicit operator bool() const { return object_ != Object{}; }

private:
    VkDevice device_ = VK_NULL_HANDLE;
    Destroy destroy_ = nullptr;
    Object object_{};
};

// Whatever must outlive the GPU's work on it. The worker destroys it once that work is done.
class Retirable {
public:
    Retirable() = default;
    Retirable(const Retirable&) = delete;
    Retirable& operator=(const Retirable&) = delete;
    virtual ~Retirable() = default;
};

class Context {
public:
    explicit Context(std::shared_ptr<const Adapter> chosen);
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();

    template <typename Info, typename Object>
    Handle<Object> create(VkResult(VKAPI_PTR* make)(VkDevice, const Info*, const VkAllocationCallbacks*, Object*),
                          typename Handle<Object>::Destroy destroy, const std::type_identity_t<Info>& info,
                          const char* action) const {
        Object object{};
        check(make(device, &info, nullptr, &object), action);
        return {device, object, destroy};
    }

    // The first type among `allowed` with all of `wanted`, else the first with all of `needed`.
    uint32_t memory_type(uint32_t allowed, VkMemoryPropertyFlags wanted, VkMemoryPropertyFlags needed) const;

    // Waits for the queue to drain. A device that cannot wait is lost, and then has no work either.
    void drain() const;

    const std::shared_ptr<const Adapter> adapter;
    Functions vk;
    VkDevice device = VK_NULL_HANDLE;
    VkQueue queue = VK_NULL_HANDLE;
    bool has_mirror_once = false;
    bool imports_host_memory = false;

    // Bytes held from vkAllocateMemory.
    std::atomic<uint64_t> video_bytes = 0;
    std::atomic<uint64_t> host_bytes = 0;

    // Set by the first failure that leaves work undone. Only a new device recovers from it.
    std::atomic<bool> lost = false;
};

}  // namespace tidepool::gpu
