#include <bit>
#include <cstdint>

#include "stage.hpp"

namespace tidepool::bench {

HWND open_window() {
    return CreateWindowW(L"static", L"benchmark", WS_POPUP | WS_VISIBLE, 0, 0, kScreenSide, kScreenSide, nullptr,
                         nullptr, nullptr, nullptr);
}

double thread_milliseconds() {
#ifdef __x86_64__
    // Wine's GetThreadTimes counts in steps of 10 ms, so there this asks Linux: clock_gettime(CLOCK_THREAD_CPUTIME_ID).
    if (GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version") != nullptr) {
        std::array<int64_t, 2> time{};
        int64_t call = 228;
        asm volatile("syscall" : "+a"(call) : "D"(3), "S"(time.data()) : "rcx", "r11", "memory");
        return static_cast<double>(time[0]) * 1e3 + static_cast<double>(time[1]) / 1e6;
    }
#endif
    FILETIME unused{};
    FILETIME kernel{};
    FILETIME user{};
    GetThreadTimes(GetCurrentThread(), &unused, &unused, &kernel, &user);
    return static_cast<double>(std::bit_cast<uint64_t>(kernel) + std::bit_cast<uint64_t>(user)) / 1e4;
}

// Only the cases that use D3DX pay for loading it.
decltype(&D3DXCreateTextureFromFileInMemoryEx) d3dx_loader() {
    auto* found =
        reinterpret_cast<void*>(GetProcAddress(LoadLibraryW(L"d3dx9_43.dll"), "D3DXCreateTextureFromFileInMemoryEx"));
    require(found != nullptr ? D3D_OK : E_FAIL, "loading d3dx9_43.dll");
    return reinterpret_cast<decltype(&D3DXCreateTextureFromFileInMemoryEx)>(found);
}

}  // namespace tidepool::bench
