#include "platform/thread.hpp"

#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <optional>
#include <thread>

#include "platform/exit_duty.hpp"

namespace tidepool::platform {

struct Thread::State {
    std::thread thread;
    std::optional<ExitDuty> duty;
};

namespace {

std::atomic<bool> threads_have_settled = false;

// Drivers go on adding exit handlers as they compile, and the latest runs first. Only the destructors of the exiting
// thread's own variables run before them all.
void watch_main_thread() {
    struct Watch {
        ~Watch() { ExitDuty::do_all(); }
    };
    if (gettid() != getpid()) return;
    thread_local const Watch watch;
}

}  // namespace

// The linker's `-z nodelete` keeps the library loaded.
Thread::Thread(std::function<void()> work, std::function<void()> settle) : state_(std::make_shared<State>()) {
    [[maybe_unused]] static const int for_other_threads = std::atexit(ExitDuty::do_all);
    watch_main_thread();
    // Made first, since a running thread could not be undone if this failed.
    std::function<void()> duty = [state = state_.get(), settle = std::move(settle), process = getpid()] {
        threads_have_settled = true;
        // A forked child has none of its parent's threads.
        if (process == getpid() && state->thread.get_id() != std::this_thread::get_id()) settle();
    };
    state_->thread = std::thread(std::move(work));
    state_->duty.emplace(std::move(duty));
}

Thread::~Thread() = default;

void Thread::join() {
    state_->duty.reset();
    state_->thread.join();
}

bool Thread::all_are_gone() {
    return false;
}

bool process_is_ending() {
    return threads_have_settled;
}

}  // namespace tidepool::platform
