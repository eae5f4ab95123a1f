#include "fit/kernels/kernel.h"

#ifdef HAVE_X86_SIMD
#define LANES 8
#define KERNEL avx512_kernel
#include "fit/kernels/body.h"
#endif
