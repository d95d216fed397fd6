// Shows images in one window.
#pragma once

#include "gpu/worker.hpp"

namespace tidepool::gpu {

struct Frame {
    Region source;
    Extent window;
    Box target;  // Within the window.
    bool vsync = true;
    Image* ramp = nullptr;
};

// Made on the calling thread, which owns the window, and destroyed there while the worker is idle.
class Presenter {
public:
    Presenter(const Context& context, HWND window);
    Presenter(const Presenter&) = delete;
    Presenter& operator=(const Presenter&) = delete;
    ~Presenter();

    // A frame that the window cannot take is dropped: that is no fault of the device.
    void present(Worker& worker, const Frame& frame);

private:
    struct Slot {
        std::unique_ptr<Image> image;
        Handle<VkSemaphore> drawn;
    };
    struct Acquisition {
        Handle<VkSemaphore> semaphore;
        uint64_t batch = 0;
    };

    template <typename Item, typename Function>
    std::vector<Item> list_for_window(const char* action, Function function);
    bool rebuild(const Frame& frame);
    std::optional<uint32_t> acquire(Worker& worker, const Frame& frame);
    void draw(Worker& worker, const Frame& frame, Image& image) const;
    bool survived(VkResult result, const char* action);
    Handle<VkSemaphore> make_semaphore() const;

    const Context& context_;
    const Functions& vk_;
    VkSurfaceKHR surface_ = VK_NULL_HANDLE;
    Handle<VkSwapchainKHR> swapchain_;
    std::vector<Slot> slots_;
    std::array<Acquisition, 4> acquisitions_;
    size_t next_acquisition_ = 0;
    Extent built_for_;
    bool built_with_vsync_ = false;
    bool takes_copies_ = false;
    bool out_of_date_ = true;
};

}  // namespace tidepool::gpu
