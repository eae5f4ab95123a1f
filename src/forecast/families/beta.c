/* The beta distribution, on [0, 1]. */
#include "math/incomplete.h"
#include "forecast/leaf.h"

#define ALPHA(forecast) ((forecast)->param[0])
#define BETA(forecast) ((forecast)->param[1])

static void
beta_prepare(Forecast *forecast)
{
	forecast->lower = 0;
	forecast->upper = 1;
	if (ALPHA(forecast) <= 1 || BETA(forecast) <= 1)
		forecast->traits |= TRAIT_JUMPS;
}

static void
beta_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double a = ALPHA(forecast);
	double b = BETA(forecast);
	double y = 1 - x;
	Shares at = shares_of(x);

	if (want & WANT_TAILS)
		set_tails(split, beta_tails(at, a, b));
	if (x == 0 || y == 0)
	{
		split->density =
			x == 0 ? density_at_origin(a, wide_of(b)) : density_at_origin(b, wide_of(a));
		return;
	}
	if (want & WANT_DENSITY)
		split->density = per_unit(beta_term(at, a, b), x * y);
	if (want & WANT_SLOPES)
	{
		split->slope = (a - 1) / x - (b - 1) / y;
		split->curvature = (1 - a) / x / x + (1 - b) / y / y;
	}
}

static double
beta_quantile(const Forecast *forecast, Level level)
{
	return beta_inverse(level_tails(level), ALPHA(forecast), BETA(forecast)).x.value;
}

/* The mean and its complement. */
static Shares
centre_of(const Forecast *forecast)
{
	return shares_of_odds(logged_ratio(ALPHA(forecast), BETA(forecast)));
}

static bool
beta_moments(const Forecast *forecast, Moments *moments)
{
	Shares centre = centre_of(forecast);

	*moments = (Moments){centre.x.value, (long double) centre.x.value * centre.y.value /
											 (ALPHA(forecast) + BETA(forecast) + 1)};
	return true;
}

static bool
beta_crps(const Forecast *forecast, double y, double *crps)
{
	double a = ALPHA(forecast);
	double b = BETA(forecast);
	Shares centre = centre_of(forecast);
	Shares at = shares_of(fmin(fmax(y, 0), 1));
	double offset = y < 0.5 ? y - centre.x.value : centre.y.value - (1 - y);
	double half_gap =
		gamma_half_step(a) / gamma_half_step(a + b) * (gamma_half_step(b) / (a + b)) / ROOT_PI;

	return crps_about_mean(offset, beta_tails(at, a, b),
						   wide_value(per_unit(beta_term(at, a, b), a + b)), half_gap, crps);
}

static void
beta_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rest[MAX_READINGS];

	for (int i = 0; i < count; i++)
		rest[i] = 1 - x[i];
	vectors->beta(out, x, rest, count, beta_fraction(ALPHA(forecast), BETA(forecast)));
	for (int i = 0; want_density && i < count; i++)
		out->density[i] = x[i] > 0 ? out->density[i] / (x[i] * rest[i]) : 0;
}

static bool
beta_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	Moments moments;

	curve->read = beta_read;
	beta_moments(forecast, &moments);
	return beta_fraction(ALPHA(forecast), BETA(forecast)) != NULL &&
		   curve_about(curve, moments.mean, sqrt((double) moments.variance));
}

const Family beta_family = {
	.name = "beta",
	.n_arguments = 2,
	.arguments = {{"alpha", ARG_NUMBER, DOMAIN_POSITIVE}, {"beta", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = beta_prepare,
	.split = beta_split,
	.quantile = beta_quantile,
	.moments = beta_moments,
	.crps = beta_crps,
	.curve = beta_curve,
};
