#define TP_LANES 8
#include "format/kernels.inc"

namespace tidepool::format {

extern const Kernels* const kAvx2Kernels;
const Kernels* const kAvx2Kernels = &kKernels;

}  // namespace tidepool::format
