#include "common/window.hpp"

namespace example {

namespace {

constexpr const char* kWindowClass = "TidepoolExample";

LRESULT CALLBACK handle_message(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message != WM_CLOSE) return DefWindowProcA(window, message, first, second);
    PostQuitMessage(0);
    return 0;
}

SIZE with_frame(Size size) {
    RECT area{0, 0, static_cast<LONG>(size.width), static_cast<LONG>(size.height)};
    AdjustWindowRect(&area, WS_OVERLAPPEDWINDOW, FALSE);
    return {area.right - area.left, area.bottom - area.top};
}

}  // namespace

std::unique_ptr<Window> Window::open(const std::string& title, Size size) {
    const WNDCLASSA kind{.lpfnWndProc = handle_message,
                         .hInstance = GetModuleHandleA(nullptr),
                         .hCursor = LoadCursor(nullptr, IDC_ARROW),
                         .lpszClassName = kWindowClass};
    RegisterClassA(&kind);
    const SIZE outer = with_frame(size);
    HWND window = CreateWindowA(kWindowClass, title.c_str(), WS_OVERLAPPEDWINDOW | WS_VISIBLE, CW_USEDEFAULT,
                                CW_USEDEFAULT, outer.cx, outer.cy, nullptr, nullptr, kind.hInstance, nullptr);
    return std::unique_ptr<Window>(window != nullptr ? new Window(window) : nullptr);
}

Window::~Window() {
    DestroyWindow(handle_);
}

Size Window::size() const {
    RECT area{};
    GetClientRect(handle_, &area);
    return {static_cast<unsigned>(area.right), static_cast<unsigned>(area.bottom)};
}

void Window::set_title(const std::string& title) {
    SetWindowTextA(handle_, title.c_str());
}

void Window::restore(Size size) {
    const SIZE outer = with_frame(size);
    SetWindowPos(handle_, HWND_NOTOPMOST, 0, 0, outer.cx, outer.cy, SWP_NOMOVE);
}

Input Window::poll() {
    constexpr LPARAM kKeyWasDown = 1 << 30;
    Input input;
    for (MSG message; PeekMessageA(&message, nullptr, 0, 0, PM_REMOVE);) {
        const WPARAM key = message.message == WM_KEYDOWN && (message.lParam & kKeyWasDown) == 0 ? message.wParam : 0;
        input.quit |= message.message == WM_QUIT || key == VK_ESCAPE;
        input.toggle_fullscreen |= key == VK_F11;
        input.mouse_down |= message.message == WM_LBUTTONDOWN;
        DispatchMessageA(&message);
    }
    input.mouse_down |= GetKeyState(VK_LBUTTON) < 0;
    GetCursorPos(&input.mouse);
    ScreenToClient(handle_, &input.mouse);
    return input;
}

}  // namespace example
