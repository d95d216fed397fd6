#include "format/kernels.hpp"

#define TP_LANES 4
#include "format/kernels.inc"

namespace tidepool::format {

extern const Kernels* const kAvx2Kernels;

const Kernels& baseline_kernels() {
    return kKernels;
}

const Kernels* avx2_kernels() {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2")) return kAvx2Kernels;
#endif
    return nullptr;
}

const Kernels& kernels() {
    static const Kernels* const avx2 = avx2_kernels();
    return avx2 != nullptr ? *avx2 : kKernels;
}

}  // namespace tidepool::format
