// Preloaded under the sanitizers. A Vulkan driver or layer that is unloaded leaves blocks that nothing points to, from
// code that has no name, so they could not be told from Tidepool's leaks.
#include <dlfcn.h>
#include <link.h>

#include <cstring>

extern "C" [[gnu::visibility("default")]] int dlclose(void* handle) noexcept {
    link_map* library = nullptr;
    const char* name = dlinfo(handle, RTLD_DI_LINKMAP, static_cast<void*>(&library)) == 0 ? library->l_name : "";
    if (std::strstr(name, "libvulkan") != nullptr || std::strstr(name, "libVkLayer") != nullptr) return 0;
    return reinterpret_cast<decltype(&dlclose)>(dlsym(RTLD_NEXT, "dlclose"))(handle);
}
