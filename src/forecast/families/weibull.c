/* The Weibull distribution: t = (x / scale)^shape is standard exponential. */
#include "math/incomplete.h"
#include "forecast/leaf.h"

#define SHAPE(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])

/* ln(x / scale). A large shape magnifies the rounding of the quotient, but not of x - scale. */
static double
standard_log(double x, double scale)
{
	return fabs(x - scale) < 0.5 * scale ? log1p((x - scale) / scale) : logged_ratio(x, scale).log;
}

static Logged
hazard_to(const Forecast *forecast, double x)
{
	return logged_exp(SHAPE(forecast) * standard_log(x, SCALE(forecast)));
}

static void
weibull_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double shape = SHAPE(forecast);
	Logged t = hazard_to(forecast, x);

	if (want & WANT_TAILS)
		set_tails(split, exponential_tails(t));
	if (t.value == INFINITY)
		return;
	if (want & WANT_DENSITY)
		split->density = x > 0 ? per_unit(wide_make(shape, t.log - t.value), x)
							   : density_at_origin(shape, per_unit(WIDE_ONE, SCALE(forecast)));
	if ((want & WANT_SLOPES) && x > 0)
	{
		split->slope = (shape - 1 - shape * t.value) / x;
		split->curvature = (1 - shape) * (1 + shape * t.value) / x / x;
	}
}

static double
weibull_quantile(const Forecast *forecast, Level level)
{
	return scale_logged(logged_exp(exponential_inverse(level_tails(level)).log / SHAPE(forecast)),
						SCALE(forecast));
}

static Wide
mean_of(const Forecast *forecast)
{
	return wide_make(SCALE(forecast), log_gamma_slope(1 / SHAPE(forecast)) / SHAPE(forecast));
}

static bool
weibull_moments(const Forecast *forecast, Moments *moments)
{
	Wide mean = mean_of(forecast);
	Wide unit = per_unit(mean, SHAPE(forecast));

	moments->mean = wide_value(mean);
	moments->variance = moments->mean == INFINITY
							? INFINITY
							: long_value(wide_multiply(wide_multiply(unit, unit),
													   power_variance(1 / SHAPE(forecast))));
	return true;
}

static bool
weibull_crps(const Forecast *forecast, double y, double *crps)
{
	double power = 1 / SHAPE(forecast);
	Logged t = hazard_to(forecast, fmax(y, 0));
	Wide mean = mean_of(forecast);
	double smaller_of_two = wide_value(wide_multiply(mean, wide_exp(-M_LN2 * power)));
	double lean = y * (1 - 2 * exp(-t.value));

	if (power == INFINITY || smaller_of_two == INFINITY)
	{
		*crps = INFINITY;
		return true;
	}
	return stable_difference(
		fmax(lean, 0) + smaller_of_two,
		fmax(-lean, 0) + 2 * wide_value(wide_multiply(mean, gamma_tails(t, 1 + power).below)),
		crps);
}

static void
weibull_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double t[MAX_READINGS];

	if (count < 1)
		return;
	for (int i = 0; i < count; i++)
		t[i] = x[i] / SCALE(forecast);
	vectors->log(t, t, count);
	for (int i = 0; i < count; i++)
		t[i] *= SHAPE(forecast);
	vectors->exp(t, t, count);
	vectors->exponential(out, t, count);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] =
			x[i] > 0 && out->above[i] > 0 ? out->above[i] * t[i] * SHAPE(forecast) / x[i] : 0;
}

static bool
weibull_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = weibull_read;
	curve->body[0] = SCALE(forecast) * exp(-8 / SHAPE(forecast));
	curve->body[1] = SCALE(forecast) * exp(2 / SHAPE(forecast));
	return SHAPE(forecast) > 0.2 && SHAPE(forecast) < 1e3 && SCALE(forecast) > 1e-100;
}

const Family weibull_family = {
	.name = "weibull",
	.n_arguments = 2,
	.arguments = {{"shape", ARG_NUMBER, DOMAIN_POSITIVE}, {"scale", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = prepare_power_at_origin,
	.split = weibull_split,
	.quantile = weibull_quantile,
	.moments = weibull_moments,
	.crps = weibull_crps,
	.curve = weibull_curve,
};
