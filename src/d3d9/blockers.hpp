#pragma once

#include "d3d9/child.hpp"

namespace tidepool::d3d9 {

// Refuses, and logs the list, if the program holds anything that Reset needs released.
Status check_reset_blockers(Device& device);

}  // namespace tidepool::d3d9
