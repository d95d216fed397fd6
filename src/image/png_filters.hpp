// Undoes PNG's row filters a pixel at a time. stb does it a byte at a time, which is half of its time for a file.
#pragma once

#include "base/status.hpp"
#include "format/pixels.hpp"

namespace tidepool::image {

// In place. Pixels have three or four bytes, each row follows the byte that names its filter, and one byte past the
// last row can be read.
Status unfilter_png(const format::Pixels& rows);

}  // namespace tidepool::image
