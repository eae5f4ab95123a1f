/* The Poisson distribution. */
#include "math/incomplete.h"
#include "forecast/count.h"

#define MEAN(forecast) ((forecast)->param[0])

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

static void
poisson_prepare(Forecast *forecast)
{
	static const CountLaw law = {poisson_mass, poisson_tails};

	count_prepare(forecast, &law, 0, MEAN(forecast) > 0 ? INFINITY : 0);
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
	return count_crps(forecast, 0, y, crps);
}

static bool
poisson_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	return count_atoms(forecast, MEAN(forecast), 0, builder, share, list);
}

const Family poisson_family = {
	.name = "poisson",
	.n_arguments = 1,
	.arguments = {{"mean", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.prepare = poisson_prepare,
	.split = count_split,
	.quantile = count_quantile,
	.moments = poisson_moments,
	.crps = poisson_crps,
	.next_break = count_next_break,
	.atoms = poisson_atoms,
};
