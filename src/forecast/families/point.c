/* All of the probability at one value. */
#include "forecast/family.h"

static void
point_prepare(Forecast *forecast)
{
	forecast->traits = TRAIT_ATOMS;
	forecast->lower = forecast->upper = forecast->param[0];
}

static void
point_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	split->mass = WIDE_ONE;
}

static double
point_quantile(const Forecast *forecast, Level level)
{
	return forecast->param[0];
}

static bool
point_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){forecast->param[0], 0};
	return true;
}

static bool
point_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = fabs(y - forecast->param[0]);
	return true;
}

static bool
point_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	*breaks_extend(list, &builder->scratch, 1) = (Break){forecast->param[0], share};
	return true;
}

const Family point_family = {
	.name = "point",
	.n_arguments = 1,
	.arguments = {{"x", ARG_NUMBER, DOMAIN_FINITE}},
	.prepare = point_prepare,
	.split = point_split,
	.quantile = point_quantile,
	.moments = point_moments,
	.crps = point_crps,
	.atoms = point_atoms,
};
