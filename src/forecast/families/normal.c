/* The normal distribution. */
#include "forecast/leaf.h"

#define MEAN(forecast) ((forecast)->param[0])
#define STDDEV(forecast) ((forecast)->param[1])

static void
normal_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double stddev = STDDEV(forecast);
	double z = standardize(x, MEAN(forecast), stddev);

	if (want & WANT_TAILS)
		set_tails(split, normal_tails(z));
	if (want & WANT_DENSITY)
		split->density = per_unit(wide_exp(normal_log_density(z)), stddev);
	if (want & WANT_SLOPES)
	{
		split->slope = -z / stddev;
		split->curvature = -1 / stddev / stddev;
	}
}

static double
normal_quantile(const Forecast *forecast, Level level)
{
	return unstandardize(normal_inverse(level_tails(level)), MEAN(forecast), STDDEV(forecast));
}

static bool
normal_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){MEAN(forecast), long_square(STDDEV(forecast))};
	return true;
}

/* The distance is not scaled back from z, which may have overflowed. */
static bool
normal_crps(const Forecast *forecast, double y, double *crps)
{
	double z = standardize(y, MEAN(forecast), STDDEV(forecast));

	*crps = fabs(y - MEAN(forecast)) * erf(fabs(z) * M_SQRT1_2) +
			STDDEV(forecast) * (2 * exp(normal_log_density(z)) - 1 / ROOT_PI);
	return true;
}

static void
normal_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;

	vectors->normal(out, x, count, MEAN(forecast), 1 / STDDEV(forecast));
}

static bool
normal_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = normal_read;
	curve->grain = STDDEV(forecast);
	return curve_about(curve, MEAN(forecast), STDDEV(forecast));
}

const Family normal_family = {
	.name = "normal",
	.n_arguments = 2,
	.arguments = {{"mean", ARG_NUMBER, DOMAIN_FINITE}, {"stddev", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.check = point_if_no_scale,
	.split = normal_split,
	.quantile = normal_quantile,
	.moments = normal_moments,
	.crps = normal_crps,
	.curve = normal_curve,
};
