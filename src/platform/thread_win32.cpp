#include "platform/thread.hpp"

#include <thread>

#include "base/monitor.hpp"

// MinGW-w64 has it in ntdll's import library, but in no header.
extern "C" BOOLEAN NTAPI RtlDllShutdownInProgress();  // NOLINT(readability-identifier-naming)

namespace tidepool::platform {

struct Thread::State {
    tidepool::Monitor monitor;
    bool done = false;
};

// A thread needs the loader's lock to end, and a DLL that releases its device while it is unloaded holds that lock.
// So nobody waits for the thread itself.
Thread::Thread(std::function<void()> work,
               std::function<void()> /*settle*/)  // NOLINT(performance-unnecessary-value-param)
    : state_(std::make_shared<State>()) {
    keep_library_loaded();
    std::thread([state = state_, work = std::move(work)] {
        work();
        const std::scoped_lock held(state->monitor);
        state->done = true;
        state->monitor.wake_all();
    }).detach();
}

Thread::~Thread() = default;

void Thread::join() {
    const std::scoped_lock held(state_->monitor);
    state_->monitor.wait_until([this] { return state_->done; });
}

bool Thread::all_are_gone() {
    return process_is_ending();
}

bool process_is_ending() {
    return RtlDllShutdownInProgress() != FALSE;
}

void keep_library_loaded() {
    HMODULE module = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       reinterpret_cast<LPCWSTR>(&keep_library_loaded), &module);
}

}  // namespace tidepool::platform
