#include "platform/modes.hpp"

#include <algorithm>
#include <array>
#include <atomic>

namespace tidepool::platform {

namespace {

constexpr uint32_t kUsualRefreshRate = 60;

constexpr auto kMadeUpModes = std::to_array<DisplayMode>({
    {640, 480, kUsualRefreshRate},
    {800, 600, kUsualRefreshRate},
    {1024, 768, kUsualRefreshRate},
    {1280, 720, kUsualRefreshRate},
    {1280, 1024, kUsualRefreshRate},
    {1600, 900, kUsualRefreshRate},
    {1920, 1080, kUsualRefreshRate},
});

// Its address is the made-up monitor's handle.
std::atomic<const DisplayMode*> made_up_mode{&kMadeUpModes.back()};

}  // namespace

DisplayMode reported_mode(int64_t width, int64_t height, int64_t refresh_rate) {
    return {static_cast<uint32_t>(width), static_cast<uint32_t>(height),
            refresh_rate > 1 ? static_cast<uint32_t>(refresh_rate) : kUsualRefreshRate};
}

std::vector<DisplayMode> sorted_modes(std::vector<DisplayMode> modes) {
    std::sort(modes.begin(), modes.end());
    modes.erase(std::unique(modes.begin(), modes.end()), modes.end());
    return modes;
}

Status refuse_mode(const Monitor& monitor, const DisplayMode& mode, std::string_view cause) {
    return refuse(D3DERR_NOTAVAILABLE, "{} cannot show {}x{} at {} Hz ({}); pick a mode from EnumAdapterModes",
                  monitor.device_name, mode.width, mode.height, mode.refresh_rate, cause);
}

namespace made_up {

Monitor monitor() {
    return {0, reinterpret_cast<HMONITOR>(&made_up_mode), R"(\\.\DISPLAY1)"};
}

bool is(const Monitor& monitor) {
    return monitor.handle == reinterpret_cast<HMONITOR>(&made_up_mode);
}

std::vector<DisplayMode> modes() {
    return {kMadeUpModes.begin(), kMadeUpModes.end()};
}

DisplayMode current_mode() {
    return *made_up_mode;
}

Status set_mode(const DisplayMode& mode) {
    const auto* found =
        std::find(kMadeUpModes.begin(), kMadeUpModes.end(), reported_mode(mode.width, mode.height, mode.refresh_rate));
    if (found == kMadeUpModes.end()) return refuse_mode(monitor(), mode, "it has no such mode");
    made_up_mode = found;
    return {};
}

void restore_mode() {
    made_up_mode = &kMadeUpModes.back();
}

}  // namespace made_up

}  // namespace tidepool::platform
