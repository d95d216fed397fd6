// What the commands print.
#pragma once

#include <chrono>
#include <cstdio>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace tidepool::cli {

using Json = nlohmann::ordered_json;

// Bytes that are not UTF-8 become U+FFFD, and all that is not printable ASCII is escaped.
std::string json_text(const Json& value, int indent = -1);
void print_json(const Json& value);

// Aligned columns of printable text. `alignment` has an l or an r for each column; the default is l.
using Rows = std::vector<std::vector<std::string>>;
void print_table(const Rows& rows, std::string_view alignment = {}, std::FILE* stream = stdout);

// A percentage on standard error, if that is a terminal and the work lasts long enough to need one.
class Progress {
public:
    explicit Progress(const std::string& label);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void update(double fraction);

private:
    std::string label_;
    std::chrono::steady_clock::time_point next_update_;
    bool shown_ = false;
};

}  // namespace tidepool::cli
