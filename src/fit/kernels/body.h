/* A kernel, written once for any width of vector: the likelihoods of ordinary rows. */
#include "fit/kernels/chain_rule.h"
#include "fit/kernels/mixture.h"
#include "fit/kernels/spread.h"

TARGET static void
linear(Batch *restrict batch)
{
	double *means = batch->scratch[0];

	for (int row = 0; row < batch->count; row += LANES)
	{
		Vector mean = splat(0);
		Vector inverse;

		for (int i = 0; i < batch->width; i++)
			mean = MULTIPLY_ADD(weight_at(batch, i, row), load(batch->cells[i] + row), mean);
		inverse = reciprocal(mean);
		for (int i = 0; i < batch->width; i++)
			store(batch->features[0] + i * batch->pitch + row,
				  (capped(load(batch->cells[i] + row) * inverse) - 1) * norm_at(batch, i, row));
		store(means + row, mean);
		store_log_derivatives(batch, row);
	}
	add_value(batch, sum_of_logs(batch, means), 1);
}

/* The sign of a stored tail, that of a zero too, says which one it is. */
TARGET static inline void
load_tails(const double *from, Vector *below, Vector *above)
{
	Vector stored = load(from);
	Mask is_upper = (Mask) stored < 0;
	Vector small = magnitude(stored);

	*below = choose(is_upper, 1 - small, small);
	*above = choose(is_upper, small, 1 - small);
}

/* The second mean is the pooled CDF u, in units of u (1 - u). */
TARGET static inline void
beta_rows(Batch *restrict batch, int row, double alpha, double beta)
{
	Vector weight = load(batch->case_weights + row);
	Vector means[3] = {0};
	Vector inverses[3];
	Vector below;
	Vector above;

	for (int i = 0; i < batch->width; i++)
	{
		Vector share = weight_at(batch, i, row);

		load_tails(batch->cells[i] + batch->stride + row, &below, &above);
		means[0] = MULTIPLY_ADD(share, load(batch->cells[i] + row), means[0]);
		means[1] = MULTIPLY_ADD(share, below, means[1]);
		means[2] = MULTIPLY_ADD(share, above, means[2]);
	}
#pragma GCC unroll 3
	for (int m = 0; m < 3; m++)
	{
		inverses[m] = reciprocal(means[m]);
		store(batch->scratch[m] + row, means[m]);
	}
	for (int i = 0; i < batch->width; i++)
	{
		Vector norm = norm_at(batch, i, row);

		load_tails(batch->cells[i] + batch->stride + row, &below, &above);
		store(batch->features[0] + i * batch->pitch + row,
			  (capped(load(batch->cells[i] + row) * inverses[0]) - 1) * norm);
		store(batch->features[1] + i * batch->pitch + row,
			  (capped(below * inverses[1]) - capped(above * inverses[2])) * norm);
	}

	below = weight * means[1];
	above = weight * means[2];
	store_log_derivatives(batch, row);
	store(batch->slopes[1] + row, (alpha - 1) * above - (beta - 1) * below);
	store(batch->bends[1] + row, splat(0));
	store(batch->bends[2] + row, (1 - alpha) * above * means[2] + (1 - beta) * below * means[1]);
	store(batch->crosses[0][0] + row, splat(0));
	store(batch->crosses[1][0] + row, splat(0));
	store(batch->crosses[0][1] + row, alpha * above);
	store(batch->crosses[1][1] + row, -beta * below);
}

TARGET static void
beta(Batch *restrict batch)
{
	const double *shapes = batch->point->shapes;

	for (int row = 0; row < batch->count; row += LANES)
		beta_rows(batch, row, shapes[0], shapes[1]);
	add_value(batch, sum_of_logs(batch, batch->scratch[0]), 1);
	for (int shape = 0; shape < 2; shape++)
	{
		RowSum logs = sum_of_logs(batch, batch->scratch[1 + shape]);
		int place = batch->point->n_components + shape;

		add_value(batch, logs, shapes[shape] - 1);
		batch->sums->gradient[place] += shapes[shape] * logs.value;
		batch_add_hessian(batch, place, place, shapes[shape] * logs.value);
	}
}

const Kernel KERNEL = {
	.scale_case_weights = scale_case_weights,
	.share_weights = share_weights,
	.linear = linear,
	.beta = beta,
	.spread = spread,
	.normal_densities = normal_densities,
	.chain_rule = chain_rule,
};
