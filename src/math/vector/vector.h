/*
 * Vectors of LANES doubles, which the including file defines. Functions on them carry the attribute
 * TARGET, and are reached only when simd_level says so. LESSER and GREATER give their second
 * argument if either is NaN. MULTIPLY_ADD rounds differently from level to level, so is for fits.
 */
#ifndef POOL_MATH_VECTOR_VECTOR_H
#define POOL_MATH_VECTOR_VECTOR_H

#include <math.h>
#include <stdint.h>

#include "math/vector/simd.h"

#ifdef HAVE_X86_SIMD
#include <immintrin.h>
#endif

#if LANES == 8
#define TARGET __attribute__((target("avx512f,avx512dq,avx2,fma")))
#define MULTIPLY_ADD _mm512_fmadd_pd
#define LESSER _mm512_min_pd
#define GREATER _mm512_max_pd
#define ROOT _mm512_sqrt_pd
#define ANY_BELOW(a, b) (_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ) != 0)
#define ANY_FROM(a, b) (_mm512_cmp_pd_mask(a, b, _CMP_GE_OQ) != 0)
#elif LANES == 4
#define TARGET __attribute__((target("avx2,fma")))
#define MULTIPLY_ADD _mm256_fmadd_pd
#define LESSER _mm256_min_pd
#define GREATER _mm256_max_pd
#define ROOT _mm256_sqrt_pd
#define ANY_BELOW(a, b) (_mm256_movemask_pd((Vector) ((a) < (b))) != 0)
#define ANY_FROM(a, b) (_mm256_movemask_pd((Vector) ((a) >= (b))) != 0)
#else
#define TARGET
#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
#define LESSER(a, b) choose((a) < (b), a, b)
#define GREATER(a, b) choose((a) > (b), a, b)
#define ROOT(a) ((Vector){sqrt((a)[0]), sqrt((a)[1])})
#define ANY_BELOW(a, b) ((a)[0] < (b)[0] || (a)[1] < (b)[1])
#define ANY_FROM(a, b) ((a)[0] >= (b)[0] || (a)[1] >= (b)[1])
#endif

typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t Bits __attribute__((vector_size(LANES * sizeof(double))));
typedef double LooseVector __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));

TARGET static inline Vector
load(const double *from)
{
	return *(const LooseVector *) from;
}

TARGET static inline void
store(double *to, Vector value)
{
	*(LooseVector *) to = value;
}

TARGET static inline Vector
splat(double value)
{
	return value - (Vector){0};
}

/* At the end of an array, where fewer than LANES may be left. */
TARGET static inline Vector
load_some_or(const double *from, int left, double filler)
{
	Vector value = splat(filler);

	if (left >= LANES)
		return load(from);
#if LANES == 8
	value = _mm512_mask_loadu_pd(value, (1 << left) - 1, from);
#else
	for (int lane = 0; lane < LANES - 1; lane++)
		value[lane] = lane < left ? from[lane] : filler;
#endif
	return value;
}

TARGET static inline Vector
load_some(const double *from, int left)
{
	return load_some_or(from, left, 1);
}

TARGET static inline void
store_some(double *to, int left, Vector value)
{
	if (left >= LANES)
		store(to, value);
	else
#if LANES == 8
		_mm512_mask_storeu_pd(to, (1 << left) - 1, value);
#else
		for (int lane = 0; lane < left; lane++)
			to[lane] = value[lane];
#endif
}

TARGET static inline Vector
choose(Mask condition, Vector yes, Vector no)
{
	return (Vector) ((condition & (Mask) yes) | (~condition & (Mask) no));
}

TARGET static inline Vector
magnitude(Vector value)
{
	return (Vector) ((Mask) value & INT64_MAX);
}

TARGET static inline double
total(Vector value)
{
	double sum = 0;

#pragma GCC unroll 8
	for (int lane = 0; lane < LANES; lane++)
		sum += value[lane];
	return sum;
}

#endif
