#include "d3d9/child.hpp"

#include "d3d9/device.hpp"

namespace tidepool::d3d9 {

Child::Child(Device& device) : device_(device), link_(device.children(), this) {}

ULONG Child::hold() {
    const ULONG count = ++references_;
    if (count == 1) {
        device_.AddRef();
        const std::scoped_lock held(device_.lock());
        counted().retain();
    }
    return count;
}

ULONG Child::let_go() {
    // Programs release back buffers once too often, and Windows lets them.
    ULONG count = references_;
    do {
        if (count == 0) return 0;
    } while (!references_.compare_exchange_weak(count, count - 1));
    if (count > 1) return count - 1;

    Device& device = device_;
    {
        const std::scoped_lock held(device.lock());
        counted().release();
    }
    device.Release();
    return 0;
}

}  // namespace tidepool::d3d9
