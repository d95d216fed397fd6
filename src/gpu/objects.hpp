// Images and buffers in video memory. The calling thread creates and places them; only the worker records their use.
#pragma once

#include "base/geometry.hpp"
#include "gpu/heap.hpp"

namespace tidepool::gpu {

// The worker's record of when an object was last touched. An epoch is the stretch between two barriers.
struct Accesses {
    uint64_t read_epoch = 0;
    uint64_t write_epoch = 0;
    uint64_t main_batch = 0;
};

class Object : public Retirable {
public:
    const VkMemoryRequirements& needs() const { return needs_; }
    virtual void bind(const MemoryBlock& block, uint64_t offset) = 0;

    Heap::Range* range = nullptr;  // The calling thread's.
    Accesses accesses;             // The worker's.

protected:
    explicit Object(const Context& context) : context_(context) {}

    const Context& context_;
    VkMemoryRequirements needs_{};
};

class Buffer final : public Object {
public:
    Buffer(const Context& context, uint64_t size);

    VkBuffer handle() const { return *buffer_; }
    void bind(const MemoryBlock& block, uint64_t offset) override;

private:
    Handle<VkBuffer> buffer_;
};

struct ImageInfo {
    const FormatPlan* plan = nullptr;
    VkImageViewType type = VK_IMAGE_VIEW_TYPE_2D;
    Extent extent;
    uint32_t levels = 1;
    uint32_t samples = 1;
    bool attachment = false;

    uint32_t layers() const { return type == VK_IMAGE_VIEW_TYPE_CUBE ? 6 : 1; }
};

struct Subresource {
    uint8_t face = 0;
    uint8_t level = 0;

    bool operator==(const Subresource&) const = default;
};

struct ViewKey {
    enum class Kind : uint8_t { whole, one_sampled, attachment };

    Kind kind = Kind::whole;
    bool srgb = false;
    Subresource part;

    bool operator==(const ViewKey&) const = default;
};

// Always in VK_IMAGE_LAYOUT_GENERAL, so that no use depends on the one before.
class Image final : public Object {
public:
    Image(const Context& context, const ImageInfo& info);
    // Stands for an image that a swap chain owns.
    Image(const Context& context, const ImageInfo& info, VkImage borrowed);

    VkImage handle() const { return *image_; }
    const ImageInfo& info() const { return info_; }
    const FormatPlan& plan() const { return *info_.plan; }
    void bind(const MemoryBlock& block, uint64_t offset) override;

    VkImageSubresourceRange whole() const { return {plan().aspects, 0, info_.levels, 0, info_.layers()}; }

    // For the worker.
    VkImageView view(const ViewKey& key);

private:
    struct View {
        ViewKey key;
        Handle<VkImageView> handle;
    };

    ImageInfo info_;
    Handle<VkImage> image_;
    std::vector<View> views_;
};

// One face and level of an image.
struct Surface {
    Image* image = nullptr;
    Subresource part;

    Extent extent() const { return image->info().extent.at_level(part.level); }
    VkImageSubresourceLayers layers(VkImageAspectFlags aspects) const { return {aspects, part.level, part.face, 1}; }
    bool operator==(const Surface&) const = default;
};

struct Region {
    Surface surface;
    Box box;

    Image& image() const { return *surface.image; }
    VkOffset3D corner() const {
        return {static_cast<int32_t>(box.left), static_cast<int32_t>(box.top), static_cast<int32_t>(box.front)};
    }
    VkExtent3D size() const { return {box.right - box.left, box.bottom - box.top, box.back - box.front}; }
    VkRect2D rect() const { return {{corner().x, corner().y}, {size().width, size().height}}; }
};

}  // namespace tidepool::gpu
