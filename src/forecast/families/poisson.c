/* The Poisson distribution. */
#include "math/incomplete.h"
#include "forecast/count.h"

#define MEAN(forecast) ((forecast)->param[0])

static void
poisson_prepare(Forecast *forecast)
{
	count_prepare(forecast, 0, MEAN(forecast) > 0 ? INFINITY : 0);
}

static Wide
poisson_mass(const Forecast *forecast, double k)
{
	return k == 0 ? wide_exp(-MEAN(forecast))
				  : per_unit(gamma_term(logged_of(MEAN(forecast)), k), k);
}

static Tails
poisson_tails(const Forecast *forecast, double k)
{
	return tails_swapped(gamma_tails(logged_of(MEAN(forecast)), k + 1));
}

static const CountLaw poisson_law = {poisson_mass, poisson_tails};

static void
poisson_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	count_split(&poisson_law, forecast, x, want, split);
}

static double
poisson_quantile(const Forecast *forecast, Level level)
{
	return count_quantile(&poisson_law, forecast, level);
}

static bool
poisson_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){MEAN(forecast), MEAN(forecast)};
	return true;
}

static bool
poisson_crps(const Forecast *forecast, double y, double *crps)
{
	return count_crps(&poisson_law, forecast, 0, y, crps);
}

const Family poisson_family = {
	.name = "poisson",
	.n_arguments = 1,
	.arguments = {{"mean", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.prepare = poisson_prepare,
	.split = poisson_split,
	.quantile = poisson_quantile,
	.moments = poisson_moments,
	.crps = poisson_crps,
	.next_break = count_next_break,
};
