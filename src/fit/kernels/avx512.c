#include "fit/kernels/kernel.h"

#ifdef HAVE_X86_SIMD
#include <immintrin.h>

#define KERNEL avx512_kernel
#define TARGET TARGET_AVX512
#define LANES 8
#define MULTIPLY_ADD _mm512_fmadd_pd
#define LESSER _mm512_min_pd
#define GREATER _mm512_max_pd

#include "fit/kernels/body.h"
#endif
