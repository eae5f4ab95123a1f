/* The choice of vector instructions, and elementary functions of whole arrays. */
#ifndef POOL_MATH_SIMD_H
#define POOL_MATH_SIMD_H

#include <stdbool.h>

typedef enum SimdLevel
{
	SIMD_PORTABLE,
	SIMD_AVX2, /* with FMA */
	SIMD_AVX512,
} SimdLevel;

#define SIMD_LEVELS 3

/* Code for a level carries its attribute, and is reached only when simd_level says so. */
#if defined(__x86_64__) && defined(__GNUC__)
#define HAVE_X86_SIMD 1
#define TARGET_AVX2 __attribute__((target("avx2,fma")))
#define TARGET_AVX512 __attribute__((target("avx512f,avx512dq,avx2,fma")))
#endif

/* The level in use, which starts as the best that the processor has. */
extern SimdLevel simd_level;

extern SimdLevel simd_best(void);
extern const char *simd_name(SimdLevel level);

/* The level must not be above simd_best(). */
extern void simd_choose(SimdLevel level);

/* Within 4 ulp. Any alignment and count; `out` may be `in`. */
extern void vector_exp(double *out, const double *in, int count);
extern void vector_log(double *out, const double *in, int count);
extern void vector_erfc(double *out, const double *in, int count);

#endif
