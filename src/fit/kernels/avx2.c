#include "fit/kernels/kernel.h"

#ifdef HAVE_X86_SIMD
#define LANES 4
#define KERNEL avx2_kernel
#include "fit/kernels/body.h"
#endif
