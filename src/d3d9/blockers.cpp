#include "d3d9/blockers.hpp"

#include "d3d9/device.hpp"

namespace tidepool::d3d9 {

Status check_reset_blockers(Device& device) {
    std::vector<std::string> blockers;
    device.children().for_each([&](const Child& child) {
        if (child.references() != 0 && child.blocks_reset()) {
            blockers.push_back(fmt::format("{}, with {} references", child.describe(), child.references()));
        }
    });
    if (blockers.empty()) return {};
    if (device.settings().lenient_reset) {
        log::write(log::Level::warn, "Reset: lenient_reset lets it through, though the program still holds:", blockers);
        return {};
    }
    log::write(log::Level::warn, "Reset: the program still holds:", blockers);
    return refuse(device.api() == rules::Api::d3d8 ? D3DERR_DEVICELOST : D3DERR_INVALIDCALL,
                  "the program holds {} objects that cannot outlive a Reset; release them first, or set lenient_reset",
                  blockers.size());
}

}  // namespace tidepool::d3d9
