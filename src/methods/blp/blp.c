/* The beta-transformed linear pool: a beta CDF of the linear pool's. */
#include "methods/blp/blp.h"

#include "fit/rows/reduce.h"
#include "methods/blp/beta_jet.h"

static double
scale_tails(const RowSplits *splits, int count, Tail tail, double *scaled)
{
	for (int i = 0; i < count; i++)
		splits->work[i] = tail == TAIL_LOWER ? splits->of[i].below : splits->of[i].above;
	return scale_numbers(splits->work, count, scaled);
}

static bool
add_tails(Link link, const RowSplits *splits, Reduced *row)
{
	double *below = row->cells[1];
	double *above = row->cells[2];
	double below_offset = scale_tails(splits, row->count, TAIL_LOWER, below);
	double above_offset = scale_tails(splits, row->count, TAIL_UPPER, above);

	if (splits->has_mass)
	{
		row->form = &beta_mass_rows;
		row->row[2] = above_offset - row->row[1];
		row->row[1] = below_offset - row->row[1];
	}
	else if (below_offset < 0 || above_offset < 0)
	{
		row->form = &far_beta_rows;
		row->row[2] = below_offset - above_offset;
		if (above_offset < 0)
			memcpy(below, above, row->count * sizeof(double));
	}
	else
	{
		row->form = &beta_rows;
		for (int i = 0; i < row->count; i++)
			below[i] = below[i] <= above[i] ? below[i] : -above[i];
	}
	return true;
}

static bool
blp_reduce(Link link, const Dist *const *present, double y, Reduced *row)
{
	return reduce_near_normals(&beta_rows, present, y, row) ||
		   reduce_by_splits(link, present, y, add_tails, row);
}

static void
blp_begin_point(Batch *batch)
{
	if (batch->point->n_shapes > 0)
		beta_shapes_set(batch->shared, batch->point->shapes);
}

static Dist *
blp_pool(const Model *model, DistArg *args)
{
	const Coefficient *shapes = &model->coefficients[model->n_components];

	args[2] = NUMBER_ARG(shapes[0].estimate);
	args[3] = NUMBER_ARG(shapes[1].estimate);
	return dist_make(FAMILY_BLP, args);
}

static const WeightFit blp_fit = {
	.option = "symmetric",
	.n_shapes = 2,
	.shapes = {PARAMETER_ALPHA, PARAMETER_BETA},
	.shape_range = {VARIABLE_POSITIVE, 1e-9, 1e6}, /* beyond a million the density loses digits */
	.extends_linear = true,
	.scores_unshaped = true,
	.reduce = blp_reduce,
	.row_forms = {&beta_rows, &far_beta_rows, &beta_mass_rows},
	.averages_tails = true,
	.begin_point = blp_begin_point,
	.shared_bytes = sizeof(BetaShapes),
	.candidates = {{EQUAL_WEIGHTS, CASES_SEVERAL},
				   {"{\"weights\": \"hedged\", \"shape_shrinkage\": 1}", CASES_SEVERAL},
				   {SHRUNKEN_WEIGHTS, CASES_SEVERAL},
				   {"{}"}},
};

const Method blp_method = {
	.name = "blp",
	.parameters = {WEIGHT_FOR_EACH, [PARAMETER_ALPHA] = {SCOPE_SHARED, DOMAIN_POSITIVE},
				   [PARAMETER_BETA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	.predictor = POOL_PREDICTOR,
	.pool = blp_pool,
	.fit = &blp_fit,
};
