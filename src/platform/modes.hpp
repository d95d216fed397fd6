// What the window systems' display code shares.
#pragma once

#include <vector>

#include "base/status.hpp"
#include "platform/display.hpp"

namespace tidepool::platform {

// Drivers report an unknown refresh rate as 0 or 1.
DisplayMode reported_mode(int64_t width, int64_t height, int64_t refresh_rate);
std::vector<DisplayMode> sorted_modes(std::vector<DisplayMode> modes);
Status refuse_mode(const Monitor& monitor, const DisplayMode& mode, std::string_view cause);

// The monitor that stands in where there is no window system. It has the common modes up to 1920x1080.
namespace made_up {

Monitor monitor();
bool is(const Monitor& monitor);
std::vector<DisplayMode> modes();
DisplayMode current_mode();
Status set_mode(const DisplayMode& mode);
void restore_mode();

}  // namespace made_up

}  // namespace tidepool::platform
