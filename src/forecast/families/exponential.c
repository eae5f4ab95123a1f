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

static void
exponential_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rate = 1 / SCALE(forecast);

	for (int i = 0; i < count; i++)
		out->density[i] = x[i] * rate;
	vectors->exponential(out, out->density, count);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] *= rate;
}

static bool
exponential_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = exponential_read;
	return curve_about(curve, 3 * SCALE(forecast), SCALE(forecast));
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
	.curve = exponential_curve,
};
