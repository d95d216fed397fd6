#include "base/call_sites.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.hpp"
#include "base/system.hpp"
#include "base/text.hpp"

namespace tidepool {
namespace {

// Engines wrap Direct3D, so the innermost caller alone is often the same for every resource.
constexpr size_t kCallersKept = 3;
constexpr size_t kMostStacksCached = 2048;

bool is_runtime(const std::string& module_name) {
    const std::string name = text::lower_case(module_name);
    return name.starts_with("libtidepool-") || (name.starts_with("d3d") && name.ends_with(".dll"));
}

// "game::Sky::load" for "game::Sky::load(std::string const&) const": the arguments can run to pages.
std::string without_arguments(std::string name) {
    constexpr std::string_view kAnonymous = "(anonymous namespace)::";
    for (size_t at = 0; (at = name.find(kAnonymous)) != std::string::npos;) name.erase(at, kAnonymous.size());
    return name.substr(0, name.find('('));
}

}  // namespace

uint32_t CallSites::here() {
    for (Stack stack{};; ++depth_) {
        const size_t found = os::capture_stack(std::span(stack).first(depth_));
        if (const auto known = by_stack_.find(stack); known != by_stack_.end()) return known->second;
        std::vector<Caller> callers = callers_in(std::span(stack).first(found));
        if (callers.size() < kCallersKept && found == depth_ && depth_ < stack.size()) continue;
        if (by_stack_.size() == kMostStacksCached) by_stack_.clear();
        const uint32_t site = site_of(std::move(callers));
        by_stack_.emplace(stack, site);
        return site;
    }
}

std::vector<CallSites::Caller> CallSites::callers_in(std::span<void* const> stack) {
    std::vector<Caller> callers;
    for (void* const returns_to : stack) {
        // The byte before a return address is within the call, and so on its line.
        const uintptr_t address = reinterpret_cast<uintptr_t>(returns_to) - 1;
        const os::Module module = os::module_at(address);
        std::string name(os::file_name_of(module.path));
        if (callers.empty() && is_runtime(name)) continue;
        callers.push_back({address, address - module.base, std::move(name)});
        if (callers.size() == kCallersKept) break;
    }
    return callers;
}

uint32_t CallSites::site_of(std::vector<Caller> callers) {
    std::vector<uintptr_t> addresses(callers.size());
    std::ranges::transform(callers, addresses.begin(), &Caller::address);
    if (const auto known = by_callers_.find(addresses); known != by_callers_.end()) return known->second;
    sites_.push_back({std::move(callers)});
    return by_callers_[addresses] = static_cast<uint32_t>(sites_.size() - 1);
}

const std::string& CallSites::describe(uint32_t site) {
    auto& [callers, text] = sites_[site];
    if (!text.empty()) return text;
    std::string chain;
    for (const auto& [address, offset, module] : callers) {
        // A module may have been unloaded since, and another put in its place.
        const bool still_there = os::file_name_of(os::module_at(address).path) == module;
        const os::Symbol symbol = still_there ? os::symbol_at(address) : os::Symbol();
        std::string place = fmt::format("{}+{:#x}", module, offset);
        if (!symbol.file.empty()) place = fmt::format("{}:{}, {}", os::file_name_of(symbol.file), symbol.line, place);
        if (!symbol.function.empty()) place = fmt::format("{} ({})", without_arguments(symbol.function), place);
        chain.append(chain.empty() ? "" : ", from ").append(place);
        if (symbol.function == "main" || symbol.function == "WinMain") break;
    }
    return text = chain.empty() ? "an unknown place" : chain;
}

}  // namespace tidepool
