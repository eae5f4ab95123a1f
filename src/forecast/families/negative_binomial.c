/* The negative binomial distribution, with variance mean + mean^2 / size. */
#include "math/incomplete.h"
#include "forecast/count.h"

#define MEAN(forecast) ((forecast)->param[0])
#define SIZE(forecast) ((forecast)->param[1])

static Dist *
negative_binomial_check(DistArg *args)
{
	return args[1].number == INFINITY ? dist_make(FAMILY_POISSON, args) : NULL;
}

/* The chances of success and of failure in a trial. */
static Shares
chances(const Forecast *forecast)
{
	return shares_of_odds(logged_ratio(SIZE(forecast), MEAN(forecast)));
}

static Wide
negative_binomial_mass(const Forecast *forecast, double k)
{
	Shares at = chances(forecast);

	if (k == 0)
		return wide_exp(at.y.value < DBL_MIN ? -MEAN(forecast) : SIZE(forecast) * at.x.log);
	return per_unit(beta_term(at, SIZE(forecast), k), k);
}

static Tails
negative_binomial_tails(const Forecast *forecast, double k)
{
	return beta_tails(chances(forecast), SIZE(forecast), k + 1);
}

static void
negative_binomial_prepare(Forecast *forecast)
{
	static const CountLaw law = {negative_binomial_mass, negative_binomial_tails};

	count_prepare(forecast, &law, 0, MEAN(forecast) > 0 ? INFINITY : 0);
}

static bool
negative_binomial_moments(const Forecast *forecast, Moments *moments)
{
	double mean = MEAN(forecast);

	*moments = (Moments){mean, mean + long_square(mean) / SIZE(forecast)};
	return true;
}

static bool
negative_binomial_crps(const Forecast *forecast, double y, double *crps)
{
	return count_crps(forecast, 1 / SIZE(forecast), y, crps);
}

static bool
negative_binomial_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	double failure = MEAN(forecast) / (MEAN(forecast) + SIZE(forecast));

	return count_atoms(forecast, SIZE(forecast) * failure, failure, builder, share, list);
}

const Family negative_binomial_family = {
	.name = "negative_binomial",
	.n_arguments = 2,
	.arguments = {{"mean", ARG_NUMBER, DOMAIN_NON_NEGATIVE},
				  {"size", ARG_NUMBER, DOMAIN_POSITIVE_EXTENDED}},
	.check = negative_binomial_check,
	.prepare = negative_binomial_prepare,
	.split = count_split,
	.quantile = count_quantile,
	.moments = negative_binomial_moments,
	.crps = negative_binomial_crps,
	.next_break = count_next_break,
	.atoms = negative_binomial_atoms,
};
