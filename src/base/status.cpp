#include "base/status.hpp"

namespace tidepool {

Status::Status(HRESULT code, Refusal refusal) : code_(code), refusal_(std::make_unique<Refusal>(std::move(refusal))) {}

Status vrefuse(HRESULT code, fmt::string_view rule, fmt::format_args values) {
    return {code, {.rule = {rule.data(), rule.size()}, .reason = fmt::vformat(rule, values)}};
}

}  // namespace tidepool
