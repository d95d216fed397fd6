#include "platform/thread.hpp"

#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <thread>

#include "base/lasting.hpp"
#include "base/linked.hpp"

namespace tidepool::platform {

struct Thread::State {
    std::function<void()> settle;
    std::thread thread;
    pid_t process = getpid();
    std::optional<LinkedList<State>::Link> link;
};

namespace {

struct RunningThreads {
    std::mutex mutex;
    LinkedList<Thread::State> list;
    std::atomic<bool> ending = false;
};

void settle_threads() {
    auto& running = lasting<RunningThreads>();
    const std::scoped_lock held(running.mutex);
    running.list.for_each([&](const Thread::State& state) {
        running.ending = true;
        // A forked child has none of its parent's threads.
        if (state.process == getpid() && state.thread.get_id() != std::this_thread::get_id()) state.settle();
    });
}

// Drivers go on adding exit handlers as they compile, and the latest runs first. Only the destructors of the exiting
// thread's own variables run before them all.
void watch_main_thread() {
    struct Watch {
        ~Watch() { settle_threads(); }
    };
    if (gettid() != getpid()) return;
    thread_local const Watch watch;
}

}  // namespace

// The linker's `-z nodelete` keeps the library loaded.
Thread::Thread(std::function<void()> work, std::function<void()> settle) : state_(std::make_shared<State>()) {
    [[maybe_unused]] static const int for_other_threads = std::atexit(settle_threads);
    watch_main_thread();
    state_->settle = std::move(settle);
    state_->thread = std::thread(std::move(work));
    auto& running = lasting<RunningThreads>();
    const std::scoped_lock held(running.mutex);
    state_->link.emplace(running.list, state_.get());
}

Thread::~Thread() = default;

void Thread::join() {
    {
        const std::scoped_lock held(lasting<RunningThreads>().mutex);
        state_->link.reset();
    }
    state_->thread.join();
}

bool Thread::all_are_gone() {
    return false;
}

bool process_is_ending() {
    return lasting<RunningThreads>().ending;
}

}  // namespace tidepool::platform
