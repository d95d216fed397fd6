#include "platform/exit_duty.hpp"

#include <mutex>

#include "base/lasting.hpp"

namespace tidepool::platform {
namespace {

struct Duties {
    std::mutex mutex;
    LinkedList<ExitDuty> list;
};

}  // namespace

ExitDuty::ExitDuty(std::function<void()> duty) : duty_(std::move(duty)) {
    auto& duties = lasting<Duties>();
    const std::scoped_lock held(duties.mutex);
    link_.emplace(duties.list, this);
}

ExitDuty::~ExitDuty() {
    const std::scoped_lock held(lasting<Duties>().mutex);
    link_.reset();
}

void ExitDuty::do_all() {
    auto& duties = lasting<Duties>();
    const std::scoped_lock held(duties.mutex);
    duties.list.for_each([](const ExitDuty& each) { each.duty_(); });
}

}  // namespace tidepool::platform
