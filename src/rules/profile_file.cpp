#include "rules/profile.hpp"

namespace tidepool::rules {

Result<Profile> load_profile(const std::string& setting) {
    if (auto profile = built_in_profile(setting)) return std::move(*profile);
    return invalid_call("the profile '{}' is not one of native, sm2, fixed-function and ce", setting);
}

}  // namespace tidepool::rules
