/* The number of successes in independent trials. */
#include "math/incomplete.h"
#include "forecast/count.h"

#define TRIALS(forecast) ((forecast)->param[0])
#define P(forecast) ((forecast)->param[1])

static Dist *
binomial_check(DistArg *args)
{
	if (args[0].number != floor(args[0].number))
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Round it with round().",
				  "trials must be a whole number, not %s", number_text(args[0].number));
	return NULL;
}

static Wide
binomial_mass(const Forecast *forecast, double k)
{
	double failures = TRIALS(forecast) - k;
	Shares at = shares_of(P(forecast));

	if (k == 0 || failures == 0)
		return wide_exp(TRIALS(forecast) * (k == 0 ? at.y.log : at.x.log));
	return wide_scale(beta_term(at, k, failures), 1 / k + 1 / failures);
}

static Tails
binomial_tails(const Forecast *forecast, double k)
{
	return tails_swapped(beta_tails(shares_of(P(forecast)), k + 1, TRIALS(forecast) - k));
}

static void
binomial_prepare(Forecast *forecast)
{
	static const CountLaw law = {binomial_mass, binomial_tails};

	count_prepare(forecast, &law, P(forecast) == 1 ? TRIALS(forecast) : 0,
				  P(forecast) == 0 ? 0 : TRIALS(forecast));
}

static bool
binomial_moments(const Forecast *forecast, Moments *moments)
{
	double mean = TRIALS(forecast) * P(forecast);

	*moments = (Moments){mean, mean * (1 - P(forecast))};
	return true;
}

/* Counting failures instead keeps the digits of a mean that is close to the number of trials. */
static bool
binomial_crps(const Forecast *forecast, double y, double *crps)
{
	Forecast failures = *forecast;

	if (P(forecast) <= 0.5 || y < 0.5 * TRIALS(forecast))
		return count_crps(forecast, -1 / TRIALS(forecast), y, crps);
	P(&failures) = 1 - P(forecast);
	binomial_prepare(&failures);
	return binomial_crps(&failures, TRIALS(forecast) - y, crps);
}

static bool
binomial_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	double odds = P(forecast) / (1 - P(forecast));

	return count_atoms(forecast, TRIALS(forecast) * odds, -odds, builder, share, list);
}

const Family binomial_family = {
	.name = "binomial",
	.n_arguments = 2,
	.arguments = {{"trials", ARG_NUMBER, DOMAIN_NON_NEGATIVE},
				  {"p", ARG_NUMBER, DOMAIN_PROBABILITY}},
	.check = binomial_check,
	.prepare = binomial_prepare,
	.split = count_split,
	.quantile = count_quantile,
	.moments = binomial_moments,
	.crps = binomial_crps,
	.next_break = count_next_break,
	.atoms = binomial_atoms,
};
