/*
 * The part of a kernel for the SLP and BMA. The features arrive as each component's log density l
 * and its derivatives l' and l'' by ln c; p is a component's part of the pooled density.
 */
#ifndef POOL_FIT_KERNELS_SPREAD_H
#define POOL_FIT_KERNELS_SPREAD_H

#include "math/special.h"
#include "fit/kernels/chain_rule.h"
#include "fit/kernels/mixture.h"

/* Smaller densities, relative to the row's largest, count as zero. */
#define LEAST_LOG_DENSITY (-700.0)
#define LEAST_DENSITY 1e-303

TARGET static void
normal_densities(Batch *restrict batch)
{
	const Point *point = batch->point;
	double log_spread = log(point->shapes[0]);

	for (int i = 0; i < batch->width; i++)
	{
		double c = point->shapes[point->n_shapes > 1 ? batch->positions[i] : 0];
		double offset = -LOG_ROOT_TWO_PI - (point->n_shapes > 1 ? log(c) : log_spread);
		double inverse = 1 / c;

		for (int row = 0; row < batch->count; row += LANES)
		{
			Vector distance = load(batch->cells[i] + row);
			Vector z = choose(load(batch->case_weights + row) > 0, distance * inverse, splat(0));
			Vector square = z * z;
			Vector log_density =
				offset - 0.5 * square - load(batch->cells[i] + batch->stride + row);
			int at = i * batch->pitch + row;

			square = LESSER(square, splat(LARGEST_SLOPE));
			store(batch->features[0] + at, choose(distance >= 0, log_density, splat(-INFINITY)));
			store(batch->features[1] + at, square - 1);
			store(batch->features[2] + at, -2 * square);
		}
	}
}

/* Turns the log densities into densities over the row's largest, and adds that one's logarithm. */
TARGET static void
scale_densities(Batch *restrict batch)
{
	double *logs = batch->features[0];

	for (int row = 0; row < batch->count; row += LANES)
	{
		Vector largest = splat(-INFINITY);

		for (int i = 0; i < batch->width; i++)
			largest = GREATER(load(logs + i * batch->pitch + row), largest);
		for (int i = 0; i < batch->width; i++)
			store(logs + i * batch->pitch + row,
				  GREATER(load(logs + i * batch->pitch + row) - largest, splat(LEAST_LOG_DENSITY)));
		store(batch->scratch[0] + row, largest);
	}
	for (int i = 0; i < batch->width; i++)
		vectors->exp(logs + i * batch->pitch, logs + i * batch->pitch, batch->count);
	add_value(batch, sum_by_case_weight(batch, batch->scratch[0]), 1);
}

/* Turns those into densities over the pool's, and adds the rest of the value. */
TARGET static void
divide_by_pool(Batch *restrict batch)
{
	for (int row = 0; row < batch->count; row += LANES)
	{
		double *densities = batch->features[0] + row;
		Vector mean = splat(0);
		Vector inverse;

		for (int i = 0; i < batch->width; i++)
		{
			Vector density = load(densities + i * batch->pitch);

			density = choose(density > LEAST_DENSITY, density, splat(0));
			store(densities + i * batch->pitch, density);
			mean = MULTIPLY_ADD(weight_at(batch, i, row), density, mean);
		}
		inverse = reciprocal(mean);
		for (int i = 0; i < batch->width; i++)
			store(densities + i * batch->pitch,
				  capped(load(densities + i * batch->pitch) * inverse));
		store(batch->scratch[0] + row, mean);
		store_log_derivatives(batch, row);
	}
	add_value(batch, sum_of_logs(batch, batch->scratch[0]), 1);
}

/* The slope is the mean of l' under p; the curvature, the mean of l'' plus the variance of l'. */
TARGET static void
add_common_spread(Batch *restrict batch)
{
	int place = batch->point->n_components;
	double *slopes = batch->scratch[0];
	Vector curvature = splat(0);

	for (int row = 0; row < batch->count; row += LANES)
	{
		Vector slope = splat(0);

		for (int i = 0, at = row; i < batch->width; i++, at += batch->pitch)
			slope = MULTIPLY_ADD(weight_at(batch, i, row) * load(batch->features[0] + at),
								 load(batch->features[1] + at), slope);
		store(slopes + row, slope);
	}
	for (int i = 0; i < batch->width; i++)
	{
		Vector cross = splat(0);

		for (int row = 0, at = i * batch->pitch; row < batch->count; row += LANES, at += LANES)
		{
			Vector ratio = load(batch->features[0] + at) * load(batch->case_weights + row);
			Vector excess = load(batch->features[1] + at) - load(slopes + row);

			cross = MULTIPLY_ADD(ratio * norm_at(batch, i, row), excess, cross);
			curvature = MULTIPLY_ADD(ratio * weight_at(batch, i, row),
									 MULTIPLY_ADD(excess, excess, load(batch->features[2] + at)),
									 curvature);
		}
		batch_add_hessian(batch, place, batch->positions[i], total(cross));
	}
	batch->sums->gradient[place] += sum_by_case_weight(batch, slopes).value;
	batch_add_hessian(batch, place, place, total(curvature));
}

/* The terms of one component's spread with itself and its weight. Its l' becomes p l'. */
TARGET static void
add_own_terms(Batch *restrict batch, int i)
{
	int place = batch->point->n_components + batch->positions[i];
	Vector gradient = splat(0);
	Vector curvature = splat(0);
	Vector cross = splat(0);

	for (int row = 0, at = i * batch->pitch; row < batch->count; row += LANES, at += LANES)
	{
		Vector weight = load(batch->case_weights + row);
		Vector ratio = load(batch->features[0] + at);
		Vector part = ratio * weight_at(batch, i, row);
		Vector slope = load(batch->features[1] + at);

		gradient += weight * part * slope;
		curvature += weight * part * (load(batch->features[2] + at) + (1 - part) * slope * slope);
		cross += weight * ratio * norm_at(batch, i, row) * slope;
		store(batch->features[1] + at, part * slope);
	}
	batch->sums->gradient[place] += total(gradient);
	batch_add_hessian(batch, place, place, total(curvature));
	batch_add_hessian(batch, place, batch->positions[i], total(cross));
}

TARGET static void
add_separate_spreads(Batch *restrict batch)
{
	int first = batch->point->n_components;

	for (int i = 0; i < batch->width; i++)
		add_own_terms(batch, i);
	for (int i = 0; i < batch->width; i++)
	{
		check_interrupts();
		for (int row = 0, at = i * batch->pitch; row < batch->count; row += LANES, at += LANES)
		{
			Vector weight = -load(batch->case_weights + row);

			store(batch->scratch[0] + row, weight * load(batch->features[1] + at));
			store(batch->scratch[1] + row,
				  weight * load(batch->features[0] + at) * norm_at(batch, i, row));
		}
		multiply_columns(batch, &batch->scratch[0], &batch->features[1], 1, i);
		for (int j = 0; j < i; j++)
			batch_add_hessian(batch, first + batch->positions[i], first + batch->positions[j],
							  batch->products[j]);
		multiply_columns(batch, &batch->scratch[1], &batch->features[1], 1, batch->width);
		for (int j = 0; j < batch->width; j++)
			batch_add_hessian(batch, batch->positions[i], first + batch->positions[j],
							  batch->products[j]);
	}
}

TARGET static void
spread(Batch *restrict batch)
{
	scale_densities(batch);
	divide_by_pool(batch);
	if (batch->point->n_shapes > 1)
		add_separate_spreads(batch);
	else
		add_common_spread(batch);
	for (int i = 0; i < batch->width; i++)
		for (int row = 0, at = i * batch->pitch; row < batch->count; row += LANES, at += LANES)
			store(batch->features[0] + at,
				  (load(batch->features[0] + at) - 1) * norm_at(batch, i, row));
}

#endif
