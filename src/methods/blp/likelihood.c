/* The likelihood of a BLP. A kernel takes its ordinary rows, but not far tails or point masses. */
#include "methods/blp/blp.h"

#include <float.h>

#include "fit/kernels/kernel.h"
#include "methods/blp/beta_jet.h"

/* The planes of beta_mass_rows. */
#define PLANE_MASS 0
#define PARTS 3

/* The smallest weight on the far side of a cusp that is worth telling from zero. */
#define CUSP_STEP 1e-8

/* Makes a plane's mean, which may be zero, the row's first or second. */
static void
set_relative_features(Batch *batch, int mean, int plane, int row, double value)
{
	for (int i = 0; i < batch->width; i++)
	{
		double number = cell_number(batch, i, plane, row);

		batch->features[mean][i * batch->pitch + row] =
			relative_feature(batch, i, row, number > 0 ? number / value : 0);
	}
}

/* The other tail is 1 to rounding. */
static RowScore
score_far(Batch *batch, int row, void *context)
{
	double density = plane_mean(batch, 0, row);
	double tail = plane_mean(batch, 1, row);
	double offset = row_number(batch, 2, row);
	Jet small = jet_log_mean(1, log(tail) - fabs(offset));
	Jet transform = offset < 0 ? beta_log_density(context, small, jet_constant(0))
							   : beta_log_density(context, jet_constant(0), small);

	set_relative_features(batch, 0, 0, row, density);
	set_relative_features(batch, 1, 1, row, tail);
	return (RowScore){jet_add(jet_log_mean(0, log(density)), 1, transform), fabs(offset)};
}

/* Of the three parts, one is large for some component, and has an offset of zero. */
static double
mass_offset(double below_less_mass, double above_less_mass)
{
	return -fmax(0, fmax(below_less_mass, above_less_mass));
}

/* The pool's mass, and its probabilities below and above. */
typedef struct Parts
{
	double offsets[PARTS];
	double logs[PARTS];
	int mean_of[PARTS]; /* -1 for the largest, which is what the other two leave */
	Jet jets[PARTS];
} Parts;

static void
find_parts(Batch *batch, int row, Parts *parts)
{
	double means[PARTS];
	int largest = 0;
	Jet rest = jet_constant(1);

	parts->offsets[0] = mass_offset(row_number(batch, 1, row), row_number(batch, 2, row));
	for (int part = 0; part < PARTS; part++)
	{
		if (part > 0)
			parts->offsets[part] = parts->offsets[0] + row_number(batch, part, row);
		means[part] = plane_mean(batch, part, row);
		parts->logs[part] = log(means[part]) + parts->offsets[part];
		if (parts->logs[part] > parts->logs[largest])
			largest = part;
	}
	for (int mean = 0; mean < 2; mean++)
	{
		int part = (largest + 1 + mean) % PARTS;

		parts->mean_of[part] = mean;
		parts->jets[part] = jet_log_mean(mean, parts->logs[part]);
		set_relative_features(batch, mean, part, row, means[part]);
		rest.slope[mean] = -exp(parts->logs[part] - parts->logs[largest]);
	}
	parts->mean_of[largest] = -1;
	parts->jets[largest] = jet_apply(rest, parts->logs[largest], 1, -1);
}

/*
 * Where the pool has next to nothing in a tail and a component of weight zero has much, the tail
 * grows like a power of that weight: a cusp, with an infinite slope or curvature. Such a component
 * is treated as if its tail were mass, less the beta density a small step away.
 */
static void
smooth_cusp(Batch *batch, int row, const BetaShapes *beta, const Parts *parts, int part,
			double score)
{
	double log_mass = parts->logs[PLANE_MASS];

	for (int i = 0; i < batch->width; i++)
	{
		int place = batch_place(batch, i, row);
		int at = i * batch->pitch + row;
		double norm = batch->norms[place];
		double log_own;
		Jet step;
		double log_density;
		double moved;

		if (batch->weights[place] > 0 || norm == 0)
			continue;
		log_own = log(cell_number(batch, i, part, row)) + parts->offsets[part];
		step = jet_constant(log(CUSP_STEP) + fmin(log_own, log_mass));
		if (!(parts->logs[part] < step.value) || parts->mean_of[part] < 0)
			continue;

		moved = fmin(exp(log_own - log_mass), LARGEST_FEATURE) * norm;
		batch->features[parts->mean_of[part]][at] = -norm;
		if (parts->mean_of[PLANE_MASS] >= 0)
			batch->features[parts->mean_of[PLANE_MASS]][at] += moved;
		log_density = part == 1 ? beta_log_density(beta, step, jet_constant(0)).value
								: beta_log_density(beta, jet_constant(0), step).value;
		batch->sums->gradient[batch->positions[i]] -=
			batch->case_weights[row] * moved *
			fmin(exp(log_density + log_mass - score), 1 / CUSP_STEP);
	}
}

static RowScore
score_mass(Batch *batch, int row, void *context)
{
	Parts parts;
	RowScore result;

	find_parts(batch, row, &parts);
	if (!(parts.logs[PLANE_MASS] > -INFINITY))
		return (RowScore){jet_constant(-INFINITY), 0};
	result = beta_log_mass(context, parts.jets[1], parts.jets[PLANE_MASS], parts.jets[2]);
	for (int part = 1; part < PARTS; part++)
		if (parts.logs[part] < log(CUSP_STEP) + parts.logs[PLANE_MASS])
			smooth_cusp(batch, row, context, &parts, part, result.score.value);
	result.score.value -= parts.offsets[PLANE_MASS];
	result.size -= parts.offsets[PLANE_MASS];
	return result;
}

static void
subtract_log_beta(Batch *batch, const Jet *log_beta)
{
	double weight = batch->total_weight;
	int first = batch->point->n_components;

	batch->sums->value -= weight * log_beta->value;
	batch->sums->rounding += 4 * DBL_EPSILON * weight * fabs(log_beta->value);
	for (int shape = 0; shape < 2; shape++)
	{
		batch->sums->gradient[first + shape] -= weight * log_beta->slope[JET_SHAPE + shape];
		for (int other = 0; other <= shape; other++)
			batch_add_hessian(batch, first + shape, first + other,
							  -weight * log_beta->bend[JET_SHAPE + shape][JET_SHAPE + other]);
	}
}

static int
score_ordinary_rows(Batch *batch)
{
	chosen_kernel()->beta(batch);
	subtract_log_beta(batch, &((const BetaShapes *) batch->shared)->log_beta);
	return 2;
}

static int
score_far_rows(Batch *batch)
{
	return score_by_row(batch, score_far, batch->shared);
}

static int
score_mass_rows(Batch *batch)
{
	return score_by_row(batch, score_mass, batch->shared);
}

const RowForm beta_rows = {2, 2, score_ordinary_rows, .has_offset = true};
const RowForm far_beta_rows = {2, 3, score_far_rows, .has_offset = true};
const RowForm beta_mass_rows = {3, 3, score_mass_rows, .offset_from = mass_offset};
