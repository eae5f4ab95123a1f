/* The generalized Pareto distribution: 1 - F = (1 + shape z)^(-1 / shape), for z >= 0. */
#include "forecast/extreme.h"

static void
gpd_prepare(Forecast *forecast)
{
	extreme_prepare(forecast);
	forecast->lower = LOCATION(forecast);
	forecast->traits |= TRAIT_JUMPS;
}

static void
gpd_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double h = extreme_reduce(forecast, x);

	if (want & WANT_TAILS)
		set_tails(split, exponential_tails(logged_of(h)));
	if (want & WANT_DENSITY)
		split->density = extreme_density(forecast, h);
}

static double
gpd_quantile(const Forecast *forecast, Level level)
{
	return extreme_restore(forecast, exponential_inverse(level_tails(level)).value);
}

static bool
gpd_moments(const Forecast *forecast, Moments *moments)
{
	double shape = SHAPE(forecast);
	double excess = SCALE(forecast) / (1 - shape);

	*moments = (Moments){shape < 1 ? LOCATION(forecast) + excess : INFINITY,
						 shape < 0.5 ? long_square(excess) / (1 - 2 * shape) : INFINITY};
	return true;
}

/* |y - location|, less twice the integral of 1 - F up to y, plus that of its square. */
static bool
gpd_crps(const Forecast *forecast, double y, double *crps)
{
	double shape = SHAPE(forecast);
	double h = y > LOCATION(forecast) ? extreme_reduce(forecast, y) : 0;
	double area = shape == 1 ? h : expm1((shape - 1) * h) / (shape - 1);

	if (shape >= 2)
	{
		*crps = INFINITY;
		return true;
	}
	return stable_difference(fabs(y - LOCATION(forecast)) + SCALE(forecast) / (2 - shape),
							 2 * area * SCALE(forecast), crps);
}

static void
gpd_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double h[MAX_READINGS];
	double rates[MAX_READINGS];

	if (count < 1)
		return;
	extreme_reduce_all(forecast, x, count, h, rates);
	vectors->exponential(out, h, count);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] = out->above[i] > 0 ? out->above[i] * rates[i] : 0;
}

static bool
gpd_curve(Curve *curve, Builder *builder)
{
	curve->read = gpd_read;
	return extreme_curve(curve, 0, 6);
}

const Family gpd_family = {
	.name = "gpd",
	.n_arguments = 3,
	.arguments = {{"location", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_POSITIVE},
				  {"shape", ARG_NUMBER, DOMAIN_FINITE}},
	.prepare = gpd_prepare,
	.split = gpd_split,
	.quantile = gpd_quantile,
	.moments = gpd_moments,
	.crps = gpd_crps,
	.curve = gpd_curve,
};
