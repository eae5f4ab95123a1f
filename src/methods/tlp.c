/* The traditional linear pool: weights, and nothing else. */
#include "fit/rows/reduce.h"
#include "fit/weight_fit.h"

static bool
tlp_reduce(Link link, const Dist *const *present, double y, Reduced *row)
{
	return reduce_near_normals(&linear_rows, present, y, row) ||
		   reduce_by_splits(link, present, y, NULL, row);
}

static Dist *
tlp_pool(const Model *model, DistArg *args)
{
	return dist_make(FAMILY_TLP, args);
}

static const WeightFit tlp_fit = {
	.reduce = tlp_reduce,
	.row_forms = {&linear_rows},
	.candidates = {{SHRUNKEN_WEIGHTS, CASES_SEVERAL}, {"{}", CASES_SEVERAL}},
};

const Method tlp_method = {
	.name = "tlp",
	.parameters = {WEIGHT_FOR_EACH},
	.predictor = POOL_PREDICTOR,
	.pool = tlp_pool,
	.fit = &tlp_fit,
};
