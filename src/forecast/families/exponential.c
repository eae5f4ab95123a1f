/* The exponential distribution, by its mean. */
#include "forecast/leaf.h"

#define SCALE(forecast) ((forecast)->param[0])

static void
exponential_prepare(Forecast *forecast)
{
	forecast->lower = 0;
	forecast->traits |= TRAIT_JUMPS;
}

static void
exponential_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	set_tails(split, exponential_tails(logged_ratio(x, SCALE(forecast))));
	split->density = per_unit(split->above, SCALE(forecast));
}

static double
exponential_quantile(const Forecast *forecast, Level level)
{
	return scale_logged(exponential_inverse(level_tails(level)), SCALE(forecast));
}

static bool
exponential_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){SCALE(forecast), long_square(SCALE(forecast))};
	return true;
}

static bool
exponential_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = fabs(y) + SCALE(forecast) * (0.5 + 2 * expm1(-fmax(y, 0) / SCALE(forecast)));
	return true;
}

const Family exponential_family = {
	.name = "exponential",
	.n_arguments = 1,
	.arguments = {{"scale", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = exponential_prepare,
	.split = exponential_split,
	.quantile = exponential_quantile,
	.moments = exponential_moments,
	.crps = exponential_crps,
};
