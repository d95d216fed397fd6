#include "base/log.hpp"

#include <cstdio>
#include <mutex>
#include <set>

namespace tidepool::log {
namespace {

std::mutex mutex;
std::function<void(Level, const std::string&)> current_sink;
std::set<std::string, std::less<>> written;

}  // namespace

bool enabled(Level level) {
    return level <= Level::warn;
}

void write(Level level, std::string_view message) {
    const std::scoped_lock lock(mutex);
    const auto [text, first] = written.emplace(message);
    if (!first) return;
    if (current_sink) {
        current_sink(level, *text);
    } else {
        std::fprintf(stderr, "tidepool: %s\n", text->c_str());
    }
}

void set_sink(std::function<void(Level, const std::string&)> sink) {
    const std::scoped_lock lock(mutex);
    current_sink = std::move(sink);
    written.clear();
}

}  // namespace tidepool::log
