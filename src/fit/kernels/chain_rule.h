/* The part of a kernel that all likelihoods share: absent components, and the chain rule. */
#ifndef POOL_FIT_KERNELS_CHAIN_RULE_H
#define POOL_FIT_KERNELS_CHAIN_RULE_H

#include "fit/kernels/mixture.h"

TARGET static void
scale_case_weights(Batch *restrict batch, double unit)
{
	for (int row = 0; row < batch->count; row += LANES)
		store(batch->case_weights + row, load(batch->rows + row) * unit);
}

/* Returns, for each row, the largest share of those present, or infinity if they form no set. */
TARGET static Vector
share_among_present(Batch *restrict batch, int row)
{
	const Point *point = batch->point;
	Vector zero = splat(0);
	Vector count = zero;
	Vector sum = zero;
	Vector largest = zero;
	Vector last_group = zero;
	Vector first_group = splat(INFINITY);
	Vector norm;
	Mask matters;

	for (int i = 0; i < batch->width; i++)
	{
		Mask present = load(batch->cells[i] + row) >= 0;
		int position = batch->positions[i];
		Vector group = splat(point->group_of[position]);

		count += choose(present, splat(1), zero);
		sum += choose(present, splat(point->weights[position]), zero);
		largest = GREATER(largest, choose(present, splat(point->shares[position]), zero));
		last_group = GREATER(last_group, choose(present, group, zero));
		first_group = LESSER(first_group, choose(present, group, first_group));
	}
	matters = (first_group < last_group) & (load(batch->case_weights + row) > 0);
	norm = choose(matters & (sum > 0), capped(1 / sum), zero);
	for (int i = 0; i < batch->width; i++)
	{
		Mask present = load(batch->cells[i] + row) >= 0;
		Vector weight = choose(sum > 0, splat(point->weights[batch->positions[i]]), splat(1));

		store(batch->weights + i * batch->pitch + row,
			  choose(present, weight / choose(sum > 0, sum, count), zero));
		store(batch->norms + i * batch->pitch + row, choose(present, norm, zero));
	}
	return choose(matters & (count < splat(point->n_components)), largest, splat(INFINITY));
}

TARGET static void
share_weights(Batch *restrict batch)
{
	double *scales = batch->scratch[0];

	for (int row = 0; row < batch->count; row += LANES)
		store(scales + row, share_among_present(batch, row));
	for (int i = 0; i < batch->width; i++)
	{
		double *set_scale = &batch->sums->set_scale[batch->positions[i]];
		Vector least = splat(*set_scale);

		for (int row = 0; row < batch->count; row += LANES)
			least =
				LESSER(least, choose(load(batch->cells[i] + row) >= 0, load(scales + row), least));
		for (int lane = 0; lane < LANES; lane++)
			*set_scale = least[lane] < *set_scale ? least[lane] : *set_scale;
	}
}

/* Sets batch->products[j], for j < columns, to the sum over terms of left . right[j]. */
TARGET static void
multiply_columns(const Batch *restrict batch, double *const *left, double *const *right, int terms,
				 int columns)
{
	for (int j = 0; j < columns; j += 4)
	{
		Vector sums[4] = {0};
		int offsets[4];

		/* Four at once share their loads; past the end, the last column is repeated. */
		for (int q = 0; q < 4; q++)
			offsets[q] = (j + q < columns ? j + q : columns - 1) * batch->pitch;
		for (int term = 0; term < terms; term++)
			for (int row = 0; row < batch->count; row += LANES)
			{
				Vector factor = load(left[term] + row);

#pragma GCC unroll 4
				for (int q = 0; q < 4; q++)
					sums[q] = MULTIPLY_ADD(factor, load(right[term] + offsets[q] + row), sums[q]);
			}
#pragma GCC unroll 4
		for (int q = 0; q < 4; q++)
			batch->products[j + q] = total(sums[q]);
	}
}

/*
 * With features x, norms n, slopes s and bends B, a row's gradient is g = x s, and its Hessian is
 * x B x' - n g' - g n'. This leaves the factors of x[0]', x[1]' and n' for one column in the
 * scratch arrays, and returns its gradient.
 */
TARGET static inline double
weigh_column(Batch *restrict batch, int i, int n_means)
{
	const double *first = batch->features[0] + i * batch->pitch;
	const double *second = batch->features[1] + i * batch->pitch;
	Vector sum = splat(0);

	for (int row = 0; row < batch->count; row += LANES)
	{
		Vector norm = load(batch->norms + batch_place(batch, i, row));
		Vector x = load(first + row);
		Vector slope = load(batch->slopes[0] + row);
		Vector gradient = x * slope;
		Vector factor = MULTIPLY_ADD(x, load(batch->bends[0] + row), -norm * slope);

		if (n_means == 2)
		{
			Vector y = load(second + row);
			Vector mixed = load(batch->bends[1] + row);

			slope = load(batch->slopes[1] + row);
			gradient = MULTIPLY_ADD(y, slope, gradient);
			factor = MULTIPLY_ADD(y, mixed, factor);
			store(batch->scratch[1] + row, MULTIPLY_ADD(y, load(batch->bends[2] + row),
														MULTIPLY_ADD(x, mixed, -norm * slope)));
		}
		store(batch->scratch[0] + row, factor);
		if (batch->ragged)
			store(batch->scratch[n_means] + row, -gradient);
		sum += gradient;
	}
	return total(sum);
}

TARGET static void
chain_rule(Batch *restrict batch, int n_means, int n_shapes)
{
	double *right[3] = {batch->features[0], batch->features[1]};

	right[n_means] = batch->norms;
	for (int i = 0; i < batch->width; i++)
	{
		double gradient = n_means == 2 ? weigh_column(batch, i, 2) : weigh_column(batch, i, 1);
		double common = batch->ragged ? 0 : gradient * batch->norms[0];

		if (i % 64 == 63)
			check_interrupts();
		batch->sums->gradient[batch->positions[i]] += gradient;
		multiply_columns(batch, batch->scratch, right, n_means + batch->ragged, i + 1);
		for (int j = 0; j <= i; j++)
			batch_add_hessian(batch, batch->positions[i], batch->positions[j],
							  batch->products[j] - common);
	}
	for (int shape = 0; shape < n_shapes; shape++)
	{
		multiply_columns(batch, batch->crosses[shape], right, n_means, batch->width);
		for (int j = 0; j < batch->width; j++)
			batch_add_hessian(batch, batch->point->n_components + shape, batch->positions[j],
							  batch->products[j]);
	}
}

#endif
