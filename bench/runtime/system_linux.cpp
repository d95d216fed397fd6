#include <ctime>

#include "stage.hpp"

namespace tidepool::bench {

HWND open_window() {
    return nullptr;
}

double thread_milliseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

decltype(&D3DXCreateTextureFromFileInMemoryEx) d3dx_loader() {
    return &D3DXCreateTextureFromFileInMemoryEx;
}

}  // namespace tidepool::bench
