#include "fit/kernels/kernel.h"

#ifdef HAVE_X86_SIMD
#include <immintrin.h>

#define KERNEL avx2_kernel
#define TARGET TARGET_AVX2
#define LANES 4
#define MULTIPLY_ADD _mm256_fmadd_pd
#define LESSER _mm256_min_pd
#define GREATER _mm256_max_pd

#include "fit/kernels/body.h"
#endif
