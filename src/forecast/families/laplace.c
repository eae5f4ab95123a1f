/* The Laplace distribution: an exponential tail on either side of the location. */
#include "forecast/leaf.h"

#define LOCATION(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])

static void
laplace_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double scale = SCALE(forecast);
	double z = standardize(x, LOCATION(forecast), scale);
	Wide smaller = wide_make(0.5, -fabs(z));

	if (want & WANT_TAILS)
		set_tails(split,
				  z <= 0 ? tails_from_below(smaller) : tails_swapped(tails_from_below(smaller)));
	if (want & WANT_DENSITY)
		split->density = per_unit(smaller, scale);
	if ((want & WANT_SLOPES) && z != 0)
		split->slope = (z < 0 ? 1 : -1) / scale;
}

static double
laplace_quantile(const Forecast *forecast, Level level)
{
	double z = level_is_upper(level) ? -wide_log(wide_scale(level.above, 2))
									 : wide_log(wide_scale(level.below, 2));

	return unstandardize(z, LOCATION(forecast), SCALE(forecast));
}

static bool
laplace_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){LOCATION(forecast), 2 * long_square(SCALE(forecast))};
	return true;
}

static bool
laplace_crps(const Forecast *forecast, double y, double *crps)
{
	double z = standardize(y, LOCATION(forecast), SCALE(forecast));

	*crps = fabs(y - LOCATION(forecast)) + SCALE(forecast) * (exp(-fabs(z)) - 0.75);
	return true;
}

static double
laplace_next_break(const Forecast *forecast, double x)
{
	return x < LOCATION(forecast) ? LOCATION(forecast) : INFINITY;
}

static void
laplace_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rate = 1 / SCALE(forecast);
	double *fall = out->density;

	for (int i = 0; i < count; i++)
		fall[i] = -fabs(x[i] - LOCATION(forecast)) * rate;
	vectors->exp(fall, fall, count);
	for (int i = 0; i < count; i++)
	{
		double tail = 0.5 * fall[i];

		out->below[i] = x[i] <= LOCATION(forecast) ? tail : 1 - tail;
		out->above[i] = x[i] <= LOCATION(forecast) ? 1 - tail : tail;
		out->density[i] = tail * rate;
	}
}

static bool
laplace_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = laplace_read;
	return curve_set_kinks(curve, builder, &LOCATION(forecast), 1) &&
		   curve_about(curve, LOCATION(forecast), 2 * SCALE(forecast));
}

const Family laplace_family = {
	.name = "laplace",
	.n_arguments = 2,
	.arguments = {{"location", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.check = point_if_no_scale,
	.split = laplace_split,
	.quantile = laplace_quantile,
	.moments = laplace_moments,
	.crps = laplace_crps,
	.next_break = laplace_next_break,
	.curve = laplace_curve,
};
