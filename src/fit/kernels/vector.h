/*
 * Vectors of LANES doubles. A kernel's file defines that, the TARGET attribute, and MULTIPLY_ADD,
 * LESSER and GREATER, of which the last two give their second argument if either is NaN.
 */
#ifndef POOL_FIT_KERNELS_VECTOR_H
#define POOL_FIT_KERNELS_VECTOR_H

#include "fit/kernels/kernel.h"

typedef double Vector __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));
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

/* Finite even at zero, so that a product with zero is zero. */
TARGET static inline Vector
reciprocal(Vector value)
{
	return LESSER(1 / value, splat(1e270));
}

TARGET static inline Vector
capped(Vector value)
{
	return LESSER(value, splat(LARGEST_FEATURE));
}

#endif
