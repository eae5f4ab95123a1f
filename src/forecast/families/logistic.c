/* The logistic distribution: F = 1 / (1 + exp(-z)). */
#include "forecast/leaf.h"

#define LOCATION(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])

static void
logistic_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double scale = SCALE(forecast);
	double z = standardize(x, LOCATION(forecast), scale);
	double odds = exp(-fabs(z));
	double larger = 1 / (1 + odds);
	Wide smaller = odds > 1 / WIDE_RANGE ? wide_of(odds * larger) : wide_exp(-fabs(z));
	Tails tails = {smaller, wide_of(larger)};

	set_tails(split, z <= 0 ? tails : tails_swapped(tails));
	if (want & WANT_DENSITY)
		split->density = per_unit(wide_scale(smaller, larger), scale);
	if (want & WANT_SLOPES)
	{
		split->slope = -tanh(0.5 * z) / scale;
		split->curvature = -2 * odds * larger * larger / scale / scale;
	}
}

/* Near the median the two logarithms would cancel. */
static double
logistic_quantile(const Forecast *forecast, Level level)
{
	double lean = 2 * wide_value(level.below) - 1;
	double z = fabs(lean) < 0.5 ? 2 * atanh(lean) : wide_log(level.below) - wide_log(level.above);

	return unstandardize(z, LOCATION(forecast), SCALE(forecast));
}

static bool
logistic_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){LOCATION(forecast), M_PI * M_PI / 3 * long_square(SCALE(forecast))};
	return true;
}

static bool
logistic_crps(const Forecast *forecast, double y, double *crps)
{
	double z = standardize(y, LOCATION(forecast), SCALE(forecast));

	*crps = fabs(y - LOCATION(forecast)) + SCALE(forecast) * (2 * log1p(exp(-fabs(z))) - 1);
	return true;
}

static void
logistic_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	vectors->logistic(out, x, count, LOCATION(curve->forecast), 1 / SCALE(curve->forecast));
}

static bool
logistic_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = logistic_read;
	return curve_about(curve, LOCATION(forecast), 2 * SCALE(forecast));
}

const Family logistic_family = {
	.name = "logistic",
	.n_arguments = 2,
	.arguments = {{"location", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.check = point_if_no_scale,
	.split = logistic_split,
	.quantile = logistic_quantile,
	.moments = logistic_moments,
	.crps = logistic_crps,
	.curve = logistic_curve,
};
