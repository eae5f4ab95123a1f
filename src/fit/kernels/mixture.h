/* Pieces of a kernel for the logarithm of a weighted mean, with which every likelihood begins. */
#ifndef POOL_FIT_KERNELS_MIXTURE_H
#define POOL_FIT_KERNELS_MIXTURE_H

#include <float.h>

#include "fit/kernels/kernel.h"
#include "math/vector/vector.h"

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

typedef struct RowSum
{
	double value;
	double size; /* of the terms, which decides the rounding */
} RowSum;

TARGET static inline Vector
weight_at(const Batch *restrict batch, int column, int row)
{
	return load(batch->weights + batch_place(batch, column, row));
}

TARGET static inline Vector
norm_at(const Batch *restrict batch, int column, int row)
{
	return load(batch->norms + batch_place(batch, column, row));
}

/* The first mean is measured in units of itself, so its logarithm has derivatives 1 and -1. */
TARGET static inline void
store_log_derivatives(Batch *restrict batch, int row)
{
	Vector weight = load(batch->case_weights + row);

	store(batch->slopes[0] + row, weight);
	store(batch->bends[0] + row, -weight);
}

TARGET static RowSum
sum_by_case_weight(const Batch *restrict batch, const double *terms)
{
	Vector sum = splat(0);
	Vector size = splat(0);

	for (int row = 0; row < batch->count; row += LANES)
	{
		Vector term = load(batch->case_weights + row) * load(terms + row);

		sum += term;
		size += magnitude(term);
	}
	return (RowSum){total(sum), total(size)};
}

/* Overwrites the numbers with their logarithms. */
TARGET static RowSum
sum_of_logs(const Batch *restrict batch, double *numbers)
{
	vectors->log(numbers, numbers, batch->count);
	return sum_by_case_weight(batch, numbers);
}

static inline void
add_value(const Batch *restrict batch, RowSum sum, double factor)
{
	batch->sums->value += factor * sum.value;
	batch->sums->rounding += 4 * DBL_EPSILON * fabs(factor) * sum.size;
}

#endif
