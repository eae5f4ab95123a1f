/* The gamma distribution, by shape and scale. */
#include "math/incomplete.h"
#include "forecast/leaf.h"

#define SHAPE(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])

static void
gamma_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double shape = SHAPE(forecast);
	Logged z = logged_ratio(x, SCALE(forecast));

	if (want & WANT_TAILS)
		set_tails(split, gamma_tails(z, shape));
	if (want & WANT_DENSITY)
		split->density = x > 0 ? per_unit(gamma_term(z, shape), x)
							   : density_at_origin(shape, per_unit(WIDE_ONE, SCALE(forecast)));
	if ((want & WANT_SLOPES) && x > 0)
	{
		split->slope = (shape - 1 - z.value) / x;
		split->curvature = (1 - shape) / x / x;
	}
}

static double
gamma_quantile(const Forecast *forecast, Level level)
{
	return scale_logged(gamma_inverse(level_tails(level), SHAPE(forecast)), SCALE(forecast));
}

static bool
gamma_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){SHAPE(forecast) * SCALE(forecast),
						 SHAPE(forecast) * long_square(SCALE(forecast))};
	return true;
}

/* Written about the mean, so that every term is of the size of the standard deviation. */
static bool
gamma_crps(const Forecast *forecast, double y, double *crps)
{
	double shape = SHAPE(forecast);
	double scale = SCALE(forecast);
	Logged z = logged_ratio(fmax(y, 0), scale);

	return crps_about_mean(fma(-shape, scale, y), gamma_tails(z, shape),
						   wide_value(wide_scale(gamma_term(z, shape), scale)),
						   scale * gamma_half_step(shape) / ROOT_PI, crps);
}

static void
gamma_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;

	for (int i = 0; i < count; i++)
		out->density[i] = x[i] / SCALE(forecast);
	vectors->gamma(out, out->density, count, curve->state);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] = x[i] > 0 ? out->density[i] / x[i] : 0;
}

static bool
gamma_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	Fraction *fraction = take_memory(builder, sizeof(Fraction));

	curve->read = gamma_read;
	curve->state = fraction;
	return curve_about(curve, (SHAPE(forecast) + 2) * SCALE(forecast),
					   sqrt(SHAPE(forecast) + 1) * SCALE(forecast)) &&
		   gamma_fraction(fraction, SHAPE(forecast));
}

const Family gamma_family = {
	.name = "gamma",
	.n_arguments = 2,
	.arguments = {{"shape", ARG_NUMBER, DOMAIN_POSITIVE}, {"scale", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = prepare_power_at_origin,
	.split = gamma_split,
	.quantile = gamma_quantile,
	.moments = gamma_moments,
	.crps = gamma_crps,
	.curve = gamma_curve,
};
