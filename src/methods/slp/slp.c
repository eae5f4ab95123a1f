/* The spread-adjusted linear pool: each component is scaled by c about its median. */
#include "methods/slp/slp.h"

#include "fit/rows/reduce.h"
#include "forecast/family.h"

static void
require_smooth(const Forecast *forecast)
{
	if (forecast->traits & (TRAIT_ATOMS | TRAIT_JUMPS))
		fail_with(
			FAIL_UNSUPPORTED,
			format_text("A component of the family %s has %s, so the likelihood is not "
						"continuous in c.",
						forecast->family->name,
						forecast->traits & TRAIT_ATOMS ? "point masses" : "a density that jumps"),
			"Use blp_fit, which takes any forecast.",
			"slp_fit needs components with continuous densities");
}

/* A row is impossible if it is so at c = 1, where the fit starts. */
static bool
reduce_spread(const Dist *const *present, double y, Reduced *row)
{
	bool possible = false;

	row->form = &spread_rows;
	row->row[1] = y;
	for (int i = 0; i < row->count; i++)
	{
		Forecast forecast;

		check_interrupts();
		forecast_open(&forecast, present[i]);
		require_smooth(&forecast);
		row->cells[0][i] = 0;
		row->cells[1][i] = forecast_quantile(&forecast, level_of(0.5));
		if (!isfinite(row->cells[1][i]))
			fail(FAIL_OUT_OF_RANGE, "the median of a component is too large for a double");
		possible = possible || !wide_is_zero(forecast_likelihood(&forecast, y));
	}
	return possible;
}

static bool
slp_reduce(Link link, const Dist *const *present, double y, Reduced *row)
{
	if (!standardize_normals(present, row->count, y, row->cells[0], row->cells[1]))
		return reduce_spread(present, y, row);
	for (int i = 0; i < row->count; i++)
		row->cells[0][i] = fabs(row->cells[0][i]);
	row->form = &normal_rows;
	return true;
}

/* An SLP has one c, so with one for each component every component becomes an SLP of its own. */
static Dist *
slp_pool(const Model *model, DistArg *args)
{
	const Coefficient *spreads = &model->coefficients[model->n_components];

	if (spreads->component == NO_COMPONENT)
	{
		args[2] = NUMBER_ARG(spreads->estimate);
		return dist_make(FAMILY_SLP, args);
	}
	for (int i = 0; i < model->n_components; i++)
	{
		const Dist *alone = args[0].dists[i];
		DistArg own[MAX_ARGUMENTS] = {DISTS_ARG(&alone, 1), NO_ARG,
									  NUMBER_ARG(spreads[i].estimate)};

		if (alone != NULL)
			args[0].dists[i] = dist_make(FAMILY_SLP, own);
	}
	return dist_make(FAMILY_TLP, args);
}

static const WeightFit slp_fit = {
	.option = "spread",
	.n_shapes = 1,
	.shapes = {PARAMETER_C},
	.extends_linear = true,
	.reduce = slp_reduce,
	.row_forms = {&normal_rows, &spread_rows},
	.reads_beyond_y = true,
	.candidates = {{EQUAL_WEIGHTS, CASES_SMOOTH | CASES_SEVERAL},
				   {SHRUNKEN_WEIGHTS, CASES_SMOOTH | CASES_SEVERAL},
				   {"{}", CASES_SMOOTH}},
};

const Method slp_method = {
	.name = "slp",
	.parameters = {WEIGHT_FOR_EACH, [PARAMETER_C] = {SCOPE_SHARED_OR_EACH, DOMAIN_POSITIVE}},
	.predictor = POOL_PREDICTOR,
	.pool = slp_pool,
	.fit = &slp_fit,
};
