#include "common/options.hpp"

#ifdef _WIN32
#include <shellapi.h>
#endif

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <utility>

#include "common/screenshot.hpp"

namespace example {

namespace {

std::vector<std::string> arguments([[maybe_unused]] int argc, [[maybe_unused]] char** argv) {
#ifdef _WIN32
    // argv has lost every letter that the ANSI code page lacks.
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &argc);
    std::vector<std::string> result;
    for (int index = 1; index < argc; ++index) result.push_back(to_text(wide[index]));
    LocalFree(static_cast<void*>(wide));
    return result;
#else
    return {argv + 1, argv + argc};
#endif
}

uint64_t parse_bytes(const std::string& text) {
    const std::map<std::string, int> shifts{{"", 0},    {"k", 10},   {"kb", 10}, {"kib", 10}, {"m", 20},
                                            {"mb", 20}, {"mib", 20}, {"g", 30},  {"gb", 30},  {"gib", 30}};
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    while (*end == ' ') ++end;
    const auto shift = shifts.find(lower_case(end));
    const double bytes = shift == shifts.end() ? 0 : number * static_cast<double>(1 << shift->second);
    if (bytes >= 1 && bytes <= 0x1p40) return static_cast<uint64_t>(bytes);
    throw UsageError("a size such as 32M or 1.5G");
}

Size parse_size(const std::string& text) {
    constexpr unsigned kLongestSide = 8192;
    const size_t cross = text.find('x');
    if (cross == std::string::npos) throw UsageError("a size such as 1280x720");
    return {parse_count(text.substr(0, cross), kLongestSide), parse_count(text.substr(cross + 1), kLongestSide)};
}

std::filesystem::path parse_screenshot(const std::string& text) {
    std::filesystem::path file = to_path(text);
    if (!image_format(file)) throw UsageError("a file name that ends in .png, .jpg, .bmp, .tga or .dds");
    if (file.has_parent_path() && !is_directory(file.parent_path())) throw UsageError("a file in a folder that exists");
    return file;
}

std::vector<Option> common_options(Options& to) {
    using Text = const std::string&;
    return {
        {"--vram", "SIZE", "video memory, such as 32M or 1.5G", [&](Text text) { to.vram = parse_bytes(text); }},
        {"--frames", "N", "stop after N frames (120 if there is no window)",
         [&](Text text) { to.frames = parse_count(text, 1'000'000'000); }},
        {"--screenshot", "FILE", "save the last frame", [&](Text text) { to.screenshot = parse_screenshot(text); }},
        {"--size", "WxH", "pixels to draw (1280x720)", [&](Text text) { to.size = parse_size(text); }},
        {"--headless", "", "open no window, even if there is a display", [&](Text) { to.headless = true; }},
        {"--fullscreen", "", "start fullscreen; F11 switches", [&](Text) { to.fullscreen = true; }},
    };
}

void print_help(const Program& program, const std::vector<Option>& options) {
    std::printf("%s: %s\n\n", program.name.c_str(), program.summary.c_str());
    for (const Option& option : options) {
        std::printf("  %-20s%s\n", (option.name + " " + option.argument).c_str(), option.help.c_str());
    }
}

void parse(const std::vector<std::string>& words, const std::vector<Option>& options) {
    bool had_unnamed = false;
    for (size_t index = 0; index < words.size(); ++index) {
        const std::string& word = words[index];
        const bool named = word.starts_with('-');
        const std::string name = word.substr(0, word.find('='));
        const auto option = std::ranges::find_if(
            options, [&](const Option& each) { return named ? each.name == name : !each.name.starts_with('-'); });
        if (option == options.end() || (!named && std::exchange(had_unnamed, true))) {
            throw UsageError("unexpected '" + word + "'; --help lists the options");
        }
        std::string value = word;
        if (named && name != word) {
            if (option->argument.empty()) throw UsageError(name + " takes no value");
            value = word.substr(name.size() + 1);
        } else if (!option->argument.empty()) {
            if (++index == words.size()) throw UsageError(name + " needs a value: " + option->argument);
            value = words[index];
        }
        try {
            option->take(value);
        } catch (const UsageError& expected) {
            throw UsageError(option->name + " must be " + expected.what() + ", not '" + value + "'");
        }
    }
}

}  // namespace

int run_main(int argc, char** argv, const Program& program, const std::function<void(const Options&)>& body) {
    try {
        Options chosen;
        std::vector<Option> options = program.options;
        for (Option& option : common_options(chosen)) options.push_back(std::move(option));
        const std::vector<std::string> words = arguments(argc, argv);
        if (std::ranges::any_of(words, [](const std::string& word) { return word == "--help" || word == "-h"; })) {
            print_help(program, options);
            return 0;
        }
        parse(words, options);
        body(chosen);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s: %s\n", program.name.c_str(), error.what());
        return dynamic_cast<const UsageError*>(&error) != nullptr ? 2 : 1;
    }
}

unsigned parse_count(const std::string& text, unsigned most) {
    unsigned count = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, count).ptr != end || count < 1 || count > most) {
        throw UsageError("a whole number from 1 to " + std::to_string(most));
    }
    return count;
}

std::filesystem::path to_path(const std::string& text) {
    return std::u8string(text.begin(), text.end());
}

std::string to_text(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

std::string lower_case(std::string text) {
    for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return text;
}

}  // namespace example
