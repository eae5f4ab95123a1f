/* The exponential of a normal variable. */
#include "forecast/leaf.h"

#define MEANLOG(forecast) ((forecast)->param[0])
#define SDLOG(forecast) ((forecast)->param[1])

static void
lognormal_prepare(Forecast *forecast)
{
	forecast->lower = 0;
}

static double
normal_score(const Forecast *forecast, double x)
{
	return x > 0 ? standardize(log(x), MEANLOG(forecast), SDLOG(forecast)) : -INFINITY;
}

static void
lognormal_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double sdlog = SDLOG(forecast);
	double z = normal_score(forecast, x);

	if (want & WANT_TAILS)
		set_tails(split, normal_tails(z));
	if (x == 0)
		return;
	if (want & WANT_DENSITY)
		split->density = per_unit(per_unit(wide_exp(normal_log_density(z)), sdlog), x);
	if (want & WANT_SLOPES)
	{
		split->slope = -(1 + z / sdlog) / x;
		split->curvature = (1 + (z - 1 / sdlog) / sdlog) / x / x;
	}
}

static double
lognormal_quantile(const Forecast *forecast, Level level)
{
	return exp(MEANLOG(forecast) + SDLOG(forecast) * normal_inverse(level_tails(level)));
}

static Wide
mean_of(const Forecast *forecast)
{
	return wide_exp(MEANLOG(forecast) + 0.5 * SDLOG(forecast) * SDLOG(forecast));
}

/* The variance is exp(2 meanlog + 2 sdlog^2) (1 - exp(-sdlog^2)); its factors may overflow. */
static bool
lognormal_moments(const Forecast *forecast, Moments *moments)
{
	Logged square = {SDLOG(forecast) * SDLOG(forecast), 2 * log(SDLOG(forecast))};

	moments->mean = wide_value(mean_of(forecast));
	moments->variance = long_value(wide_multiply(wide_exp(2 * (MEANLOG(forecast) + square.value)),
												 exponential_tails(square).below));
	return true;
}

static bool
lognormal_crps(const Forecast *forecast, double y, double *crps)
{
	double z = normal_score(forecast, y);
	double lean = y * erf(z * M_SQRT1_2);
	Wide twice_mean = wide_scale(mean_of(forecast), 2);
	Wide smaller_of_two = normal_tails(SDLOG(forecast) * M_SQRT1_2).above;
	Wide part_below = normal_tails(z - SDLOG(forecast)).below;

	return stable_difference(fmax(lean, 0) + wide_value(wide_multiply(twice_mean, smaller_of_two)),
							 fmax(-lean, 0) + wide_value(wide_multiply(twice_mean, part_below)),
							 crps);
}

static void
lognormal_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;

	vectors->log(out->density, x, count);
	vectors->normal(out, out->density, count, MEANLOG(forecast), 1 / SDLOG(forecast));
	for (int i = 0; want_density && i < count; i++)
		out->density[i] = x[i] > 0 ? out->density[i] / x[i] : 0;
}

static bool
lognormal_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = lognormal_read;
	curve->body[0] = exp(MEANLOG(forecast) - 3.5 * SDLOG(forecast));
	curve->body[1] = exp(MEANLOG(forecast) + 3.5 * SDLOG(forecast));

	/* The rounding of a logarithm must be nothing beside sdlog. */
	return SDLOG(forecast) < 3 && SDLOG(forecast) > 1e-4 * (1 + fabs(MEANLOG(forecast))) &&
		   curve->body[0] > 1e-100;
}

const Family lognormal_family = {
	.name = "lognormal",
	.n_arguments = 2,
	.arguments = {{"meanlog", ARG_NUMBER, DOMAIN_FINITE}, {"sdlog", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = lognormal_prepare,
	.split = lognormal_split,
	.quantile = lognormal_quantile,
	.moments = lognormal_moments,
	.crps = lognormal_crps,
	.curve = lognormal_curve,
};
