/* The traditional linear pool: weights, and nothing else. */
#include "fit/rows/reduce.h"
#include "fit/weight_fit.h"

static Dist *
tlp_pool(const Model *model, DistArg *args)
{
	return dist_make(FAMILY_TLP, args);
}

static const WeightFit tlp_fit = {
	.reduce = reduce_linearly,
	.row_forms = {&linear_rows},
	.candidates = {{SKILL_WEIGHTS, CASES_SEVERAL},
				   {"{\"weights\": \"hedged\"}", CASES_SEVERAL},
				   {SHRUNKEN_WEIGHTS, CASES_SEVERAL},
				   {"{}", CASES_SEVERAL}},
};

const Method tlp_method = {
	.name = "tlp",
	.parameters = {WEIGHT_FOR_EACH},
	.predictor = POOL_PREDICTOR,
	.pool = tlp_pool,
	.fit = &tlp_fit,
};
