#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/settings.hpp"
#include "base/system.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace tidepool::cli {
namespace {

Result<std::string> settings_file_for(const std::string& subject) {
    std::error_code error;
    const auto status = std::filesystem::status(subject, error);
    if (error) return refuse(E_INVALIDARG, "{}: {}", subject, error.message());
    if (is_directory(status)) return settings_path(os::resolve_path(subject) + '/');
    if (text::lower_case(subject).ends_with(".toml")) return os::resolve_path(subject);
    return settings_path(canonical(std::filesystem::path(subject)).string());
}

class InfoCommand : public Command {
public:
    Usage usage() override {
        return {"info",
                "Show the adapters, the budget, the formats, and each setting with where it came from",
                {{"PROGRAM", "The program, folder or .toml file whose settings to read (default: .)", &subject_},
                 {"--json", "Print JSON", &json_}},
                "Exits with 1 if a setting is bad."};
    }

    Result<int> run() override {
        TP_TRY_VALUE(path, settings_file_for(subject_));
        const SettingsReading reading = read_settings(path);
        json_ ? print_as_json(reading) : print_as_text(reading);
        for (const std::string& problem : reading.problems)
            fmt::print(stderr, "tidepool: {}\n", text::printable(problem));
        return reading.problems.empty() ? kExitSuccess : kExitFindings;
    }

private:
    static void print_as_json(const SettingsReading& reading) {
        Json settings;
        for (const auto& [key, value, origin] : reading.sources) {
            settings[std::string(key)] = {{"value", value}, {"origin", origin}};
        }
        print_json({{"version", 1}, {"settings", settings}, {"problems", reading.problems}});
    }

    static void print_as_text(const SettingsReading& reading) {
        Rows rows;
        for (const auto& [key, value, origin] : reading.sources) {
            rows.push_back({std::string(key), value.empty() ? "-" : value, origin});
        }
        std::puts("Settings");
        print_table(rows);
    }

    std::string subject_ = ".";
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info_command() {
    return std::make_unique<InfoCommand>();
}

}  // namespace tidepool::cli
