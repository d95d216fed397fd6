#include "d3d9/loss.hpp"

namespace tidepool::d3d9 {

void Loss::hold() {
    held_ = true;
    // Direct3D 9Ex is only hidden by what loses the older devices.
    if (!card_.is_extended()) await_reset("tidepool_lose_device was called");
}

void Loss::await_reset(const char* cause) {
    if (!card_.is_lost()) cause_ = cause;
    card_.lose();
}

void Loss::notice_interruption() {
    if (fullscreen_ != nullptr && !card_.is_extended() && fullscreen_->interrupted())
        await_reset("its fullscreen window lost the focus");
}

Status Loss::check_reset() {
    notice_interruption();
    if (card_.is_extended() || !(std::exchange(lingers_, false) || screen_is_taken())) return {};
    return refuse(D3DERR_DEVICELOST,
                  "the device is lost because {}; wait until TestCooperativeLevel gives D3DERR_DEVICENOTRESET",
                  cause());
}

Status Loss::cooperative_level() {
    TP_TRY(check_reset());
    if (card_.is_extended() || !card_.is_lost()) return {};
    return refuse(D3DERR_DEVICENOTRESET,
                  "the device was lost because {}; release what is in D3DPOOL_DEFAULT and call Reset", cause());
}

Status Loss::presentation() {
    notice_interruption();
    if (card_.is_lost()) {
        const bool hung = card_.is_extended() && cause_ == nullptr;
        return refuse(hung ? D3DERR_DEVICEHUNG : D3DERR_DEVICELOST,
                      "the device is lost because {}; it shows nothing until it is reset", cause());
    }
    return screen_is_taken() ? Status::success(S_PRESENT_OCCLUDED) : Status();
}

Status Loss::presentation(uint64_t frame) {
    if (schedule_.includes(frame) && !card_.is_lost()) {
        if (card_.is_extended()) return Status::success(S_PRESENT_OCCLUDED);
        await_reset("the setting lose_device names this frame");
        lingers_ = true;
    }
    return presentation();
}

}  // namespace tidepool::d3d9
