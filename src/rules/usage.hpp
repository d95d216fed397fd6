// Which usage flags go with which type of resource, which pool and each other.
#pragma once

#include "rules/capabilities.hpp"

namespace tidepool::rules {

// What a surface has for being of its kind, and a program must not pass.
DWORD implied_usage(ImageKind kind);

Status check_usage(const Capabilities& device, ImageKind kind, DWORD usage, D3DPOOL pool);
Status check_usage(const Capabilities& device, D3DRESOURCETYPE buffer_type, DWORD usage, D3DPOOL pool);

}  // namespace tidepool::rules
