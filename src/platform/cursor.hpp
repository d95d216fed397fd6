// The mouse pointer. With no window system these do nothing.
#pragma once

#include <windows.h>

#include <cstdint>
#include <span>

#include "base/geometry.hpp"

namespace tidepool::platform {

class Cursor {
public:
    // `pixels` are A8R8G8B8, in rows without padding.
    Cursor(Extent size, POINT hot_spot, std::span<const uint32_t> pixels);
    ~Cursor();
    Cursor(const Cursor&) = delete;
    Cursor& operator=(const Cursor&) = delete;

    // Makes this the pointer's picture, or hides the pointer.
    void show(bool visible) const;

private:
    void* handle_ = nullptr;
};

// `position` is on the desktop. A move to where the pointer already is sends no event.
void move_cursor(POINT position);

}  // namespace tidepool::platform
