// Formats as people write them.
#pragma once

#include <string>
#include <string_view>

#include "base/status.hpp"

namespace tidepool::format {

// "DXT1" or "INTZ": the name without D3DFMT_, or the FourCC's letters.
std::string bare_name(D3DFORMAT id);

// A format of the table, in any letter case, with or without D3DFMT_.
Result<D3DFORMAT> parse_name(std::string_view word);

}  // namespace tidepool::format
