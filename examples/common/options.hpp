// The command line. Text is UTF-8 on every system.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/window.hpp"

namespace example {

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Option {
    std::string name;      // With its dashes. Without any, this is the one argument that needs no name.
    std::string argument;  // What the help calls the value; empty if there is none.
    std::string help;
    std::function<void(const std::string&)> take;  // Throws UsageError, saying what it expected.
};

// What every example understands.
struct Options {
    Size size{1280, 720};
    std::optional<uint64_t> vram;
    std::optional<unsigned> frames;
    std::filesystem::path screenshot;
    bool headless = false;
    bool fullscreen = false;
};

struct Program {
    std::string name;
    std::string summary;
    std::vector<Option> options;  // Its own.
};

// Parses the command line and calls `body`. An exception becomes one line and an exit status, 2 for a UsageError.
int run_main(int argc, char** argv, const Program& program, const std::function<void(const Options&)>& body);

unsigned parse_count(const std::string& text, unsigned most);
std::filesystem::path to_path(const std::string& text);
std::string to_text(const std::filesystem::path& path);
std::string lower_case(std::string text);

}  // namespace example
