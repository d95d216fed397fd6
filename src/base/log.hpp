#pragma once

#include <functional>
#include <string_view>

#include "base/names.hpp"

namespace tidepool::log {

enum class Level { none, error, warn, info, debug };

bool enabled(Level level);

// A message that was written before is counted, not written again.
void write(Level level, std::string_view message);

// Takes the log in place of standard error or the log file. An empty sink restores those.
void set_sink(std::function<void(Level, const std::string&)> sink);

template <typename... Args>
void error(fmt::format_string<Args...> text, Args&&... values) {
    if (enabled(Level::error)) write(Level::error, fmt::vformat(text, fmt::make_format_args(values...)));
}

template <typename... Args>
void warn(fmt::format_string<Args...> text, Args&&... values) {
    if (enabled(Level::warn)) write(Level::warn, fmt::vformat(text, fmt::make_format_args(values...)));
}

template <typename... Args>
void info(fmt::format_string<Args...> text, Args&&... values) {
    if (enabled(Level::info)) write(Level::info, fmt::vformat(text, fmt::make_format_args(values...)));
}

template <typename... Args>
void debug(fmt::format_string<Args...> text, Args&&... values) {
    if (enabled(Level::debug)) write(Level::debug, fmt::vformat(text, fmt::make_format_args(values...)));
}

}  // namespace tidepool::log
