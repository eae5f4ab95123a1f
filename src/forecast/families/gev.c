/* The generalized extreme value distribution: F = exp(-t), with t = (1 + shape z)^(-1 / shape). */
#include "math/incomplete.h"
#include "forecast/extreme.h"

static void
gev_prepare(Forecast *forecast)
{
	extreme_prepare(forecast);
	if (SHAPE(forecast) > 0)
		forecast->lower = extreme_end(forecast);
	if (SHAPE(forecast) <= -1)
		forecast->traits |= TRAIT_JUMPS;
}

static void
gev_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double shape = SHAPE(forecast);
	double h = x == forecast->lower ? -INFINITY : extreme_reduce(forecast, x);
	Logged t = logged_exp(-h);

	if (want & WANT_TAILS)
		set_tails(split, tails_swapped(exponential_tails(t)));
	if (t.value == INFINITY)
		return;
	if (want & WANT_DENSITY)
		split->density = wide_multiply(extreme_density(forecast, h), wide_exp(-t.value));
	if ((want & WANT_SLOPES) && h < INFINITY)
	{
		double unit = SCALE(forecast) * exp(shape * h);

		split->slope = (t.value - 1 - shape) / unit;
		split->curvature = (1 + shape) * (shape - t.value) / unit / unit;
	}
}

static double
gev_quantile(const Forecast *forecast, Level level)
{
	return extreme_restore(forecast, -exponential_inverse(tails_swapped(level_tails(level))).log);
}

static bool
gev_moments(const Forecast *forecast, Moments *moments)
{
	double shape = SHAPE(forecast);

	*moments = (Moments){INFINITY, INFINITY};
	if (shape < 1)
		moments->mean = extreme_restore(forecast, -log_gamma_slope(-shape));
	if (shape < 0.5 && isfinite(moments->mean))
	{
		Wide unit = wide_make(SCALE(forecast), -shape * log_gamma_slope(-shape));

		moments->variance =
			long_value(wide_multiply(wide_multiply(unit, unit), power_variance(-shape)));
	}
	return true;
}

/*
 * Friederichs and Thorarinsdottir's formula for a shape below 1. With the gamma functions moved up
 * by one it holds up to 2, where the integral diverges; 0 and 1 are then removable poles.
 */
static double
standard_crps(double z, double shape)
{
	Logged t = logged_exp(-extreme_reduce_standard(z, shape));
	double part = wide_value(gamma_tails(t, 2 - shape).below) +
				  (isfinite(t.log) ? exp((1 - shape) * t.log - t.value - lgamma(2 - shape)) : 0);

	return (z + 1 / shape) * (2 * exp(-t.value) - 1) +
		   tgamma(2 - shape) / (shape * (1 - shape)) * (2 * part - exp2(shape));
}

static bool
gev_crps(const Forecast *forecast, double y, double *crps)
{
	double shape = SHAPE(forecast);
	double z = standardize(y, LOCATION(forecast), SCALE(forecast));

	if (shape >= 2)
	{
		*crps = INFINITY;
		return true;
	}
	*crps = SCALE(forecast) * across_pole(standard_crps, z, shape, shape < 0.5 ? 0 : 1);
	return isfinite(*crps);
}

static void
gev_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double t[MAX_READINGS];
	double rates[MAX_READINGS];

	if (count < 1)
		return;
	extreme_reduce_all(forecast, x, count, t, rates);
	for (int i = 0; i < count; i++)
		t[i] = -t[i];
	vectors->exp(t, t, count);
	vectors->exponential(out, t, count);
	for (int i = 0; i < count; i++)
	{
		swap_tails(out, i);
		out->density[i] = out->below[i] > 0 && t[i] > 0 ? out->below[i] * t[i] * rates[i] : 0;
	}
}

static bool
gev_curve(Curve *curve, Builder *builder)
{
	curve->read = gev_read;
	return extreme_curve(curve, -2, 6);
}

const Family gev_family = {
	.name = "gev",
	.n_arguments = 3,
	.arguments = {{"location", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_POSITIVE},
				  {"shape", ARG_NUMBER, DOMAIN_FINITE}},
	.prepare = gev_prepare,
	.split = gev_split,
	.quantile = gev_quantile,
	.moments = gev_moments,
	.crps = gev_crps,
	.curve = gev_curve,
};
