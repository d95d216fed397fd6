#include "platform/sdl.hpp"
#include "platform/window.hpp"

// These bring in Xlib's macros, so they come last.
#include <SDL_syswm.h>
#include <vulkan/vulkan_wayland.h>
#include <vulkan/vulkan_xlib.h>

namespace tidepool::platform {

namespace {

template <typename Function, typename Info>
VkResult create_with(PFN_vkVoidFunction function, VkInstance instance, const Info& info, VkSurfaceKHR* surface) {
    if (function == nullptr) return VK_ERROR_INITIALIZATION_FAILED;
    return reinterpret_cast<Function>(function)(instance, &info, nullptr, surface);
}

}  // namespace

std::vector<const char*> surface_extensions() {
    return {VK_KHR_SURFACE_EXTENSION_NAME, VK_KHR_XLIB_SURFACE_EXTENSION_NAME, VK_KHR_WAYLAND_SURFACE_EXTENSION_NAME};
}

// SDL_Vulkan_CreateSurface would refuse a window that was made without SDL_WINDOW_VULKAN.
VkResult create_surface(HWND window, VkInstance instance, PFN_vkGetInstanceProcAddr get_function,
                        VkSurfaceKHR* surface) {
    SDL_Window* live = sdl_window(window);
    SDL_SysWMinfo native{};
    SDL_VERSION(&native.version)
    if (live == nullptr || SDL_GetWindowWMInfo(live, &native) == SDL_FALSE) return VK_ERROR_INITIALIZATION_FAILED;

    if (native.subsystem == SDL_SYSWM_X11) {
        const VkXlibSurfaceCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_XLIB_SURFACE_CREATE_INFO_KHR,
                                              .dpy = native.info.x11.display,
                                              .window = native.info.x11.window};
        return create_with<PFN_vkCreateXlibSurfaceKHR>(get_function(instance, "vkCreateXlibSurfaceKHR"), instance, info,
                                                       surface);
    }
    if (native.subsystem == SDL_SYSWM_WAYLAND) {
        const VkWaylandSurfaceCreateInfoKHR info{.sType = VK_STRUCTURE_TYPE_WAYLAND_SURFACE_CREATE_INFO_KHR,
                                                 .display = native.info.wl.display,
                                                 .surface = native.info.wl.surface};
        return create_with<PFN_vkCreateWaylandSurfaceKHR>(get_function(instance, "vkCreateWaylandSurfaceKHR"), instance,
                                                          info, surface);
    }
    return VK_ERROR_INITIALIZATION_FAILED;
}

}  // namespace tidepool::platform
