// The GPU as the calling thread sees it. Nothing here waits for the GPU unless it says so.
#pragma once

#include <map>

#include "format/convert.hpp"
#include "gpu/host_memory.hpp"
#include "gpu/imported_memory.hpp"
#include "gpu/presenter.hpp"
#include "gpu/video_heaps.hpp"

namespace tidepool::gpu {

// Frees the object's memory at once, and destroys the object after the commands pushed so far.
struct Release {
    CommandQueue* queue = nullptr;
    void operator()(Object* object) const;
};

template <typename T>
using Owned = std::unique_ptr<T, Release>;

class Device {
public:
    Device(std::shared_ptr<const Adapter> adapter, uint64_t budget, bool use_disk_cache);
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device();

    const Adapter& adapter() const { return *context_->adapter; }
    CommandQueue& queue() { return queue_; }
    HostMemory& host() { return host_; }
    VideoHeaps& heaps() { return heaps_; }
    bool is_lost() const { return context_->lost.load(std::memory_order_relaxed); }
    // For a failure that has cost the program some of its data.
    void lose(const char* reason) noexcept { queue_.lose(reason); }
    uint64_t video_bytes() const { return context_->video_bytes; }
    uint64_t host_bytes() const { return context_->host_bytes; }

    // These have no memory until they are placed.
    Owned<Image> create_image(const ImageInfo& info);
    Owned<Buffer> create_buffer(uint64_t size);

    // False if something must be evicted first.
    bool place(Image& image, Tenure tenure);
    bool place(Buffer& buffer, Tenure tenure);

    // `disjoint` promises that the region overlaps no other since the last upload to this image without that flag.
    void upload(const format::ConstPixels& pixels, const Region& to, bool disjoint = false,
                const format::Palette* palette = nullptr);
    void upload(std::span<const std::byte> bytes, Buffer& to, uint64_t offset);
    // From host memory that the caller has filled, and keeps unchanged.
    void upload(const HostRows& rows, const Region& to, bool disjoint = false);
    void zero(Image& image);

    // For a stream that a draw reads and the program has not set.
    BufferBinding zeros() const { return {zeros_.buffer()}; }

    // Waits. False if the device was lost meanwhile.
    bool download(const Region& from, const format::Pixels& to);
    // The same with no copy on the CPU, into memory that import() gave.
    bool download(const Region& from, const HostRows& to);
    // Waits until the GPU has done with such memory. False if the device was lost meanwhile.
    bool wait_for_transfers();
    // Null if the driver cannot. Destroy it before the pages, and before this device.
    std::unique_ptr<ImportedMemory> import(std::span<std::byte> pages) const;

    void present(HWND window, const Frame& frame);
    // Waits, so that the program may then destroy the window.
    void forget_window(HWND window);

    // Ends a serial, and gives back memory that has fallen idle.
    void end_frame();

private:
    template <typename Placed>
    bool place_and_adopt(Placed& object, Tenure tenure);

    std::shared_ptr<Context> context_;
    MemoryBlock zeros_;
    CommandQueue queue_;
    VideoHeaps heaps_;
    HostMemory host_;
    std::map<HWND, std::unique_ptr<Presenter>> presenters_;
};

}  // namespace tidepool::gpu
