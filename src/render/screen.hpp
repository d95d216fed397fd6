// A swap chain's images: the back buffers, the front buffer, and what Present does with them.
#pragma once

#include <set>
#include <vector>

#include "resource/image.hpp"

namespace tidepool::render {

struct Showing {
    HWND window = nullptr;
    const RECT* source = nullptr;
    const RECT* target = nullptr;
    bool vsync = true;
};

class Screen {
public:
    Screen(std::vector<Ref<resource::Image>> back_buffers, D3DSWAPEFFECT effect);
    Screen(const Screen&) = delete;
    Screen& operator=(const Screen&) = delete;
    ~Screen();

    // Takes the front buffer's memory.
    Status allocate();

    std::span<const Ref<resource::Image>> back_buffers() const { return back_buffers_; }

    Status present(const Showing& showing);
    // Applied to what is shown, not to what is read back. Null for none.
    Status set_gamma(const D3DGAMMARAMP* ramp);

    // Writes the last presented frame into `to`, at `place` and cut to fit, and makes the rest black.
    Status read_front_buffer(const resource::Surface& to, POINT place);

private:
    Status advance();
    Status show(const Showing& showing);

    resource::Card& card_;
    std::vector<Ref<resource::Image>> back_buffers_;
    D3DSWAPEFFECT effect_;
    Ref<resource::Image> front_;
    Ref<resource::Image> ramp_;
    std::set<HWND> windows_;
};

}  // namespace tidepool::render
