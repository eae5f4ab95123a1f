/* A yes-or-no event: 1 with probability p, else 0. */
#include "forecast/leaf.h"

#define P(forecast) ((forecast)->param[0])

static void
bernoulli_prepare(Forecast *forecast)
{
	forecast->traits = TRAIT_ATOMS;
	forecast->lattice = 1;
	forecast->lower = P(forecast) == 1 ? 1 : 0;
	forecast->upper = P(forecast) == 0 ? 0 : 1;
}

static void
bernoulli_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	*(x == 0 ? &split->mass : &split->below) = wide_of(1 - P(forecast));
	*(x == 1 ? &split->mass : &split->above) = wide_of(P(forecast));
}

static double
bernoulli_quantile(const Forecast *forecast, Level level)
{
	Tails at_zero = {wide_of(1 - P(forecast)), wide_of(P(forecast))};

	/* Like a level, p is rounded: 1 - 0.9 must reach 0.1. */
	if (P(forecast) > 0.5 && P(forecast) < 1)
		at_zero.below = wide_of(1 - P(forecast) + DBL_EPSILON / 4);
	return level_reached(at_zero, level, DBL_EPSILON) ? 0 : 1;
}

static bool
bernoulli_moments(const Forecast *forecast, Moments *moments)
{
	*moments = (Moments){P(forecast), P(forecast) * (1 - P(forecast))};
	return true;
}

static bool
bernoulli_crps(const Forecast *forecast, double y, double *crps)
{
	double p = P(forecast);
	double inside = fmin(fmax(y, 0), 1);

	*crps = fabs(y - inside) + inside * (1 - p) * (1 - p) + (1 - inside) * p * p;
	return true;
}

static bool
bernoulli_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	for (int x = (int) forecast->lower; x <= forecast->upper; x++)
		*breaks_extend(list, &builder->scratch, 1) =
			(Break){x, share * (x == 1 ? P(forecast) : 1 - P(forecast))};
	return true;
}

const Family bernoulli_family = {
	.name = "bernoulli",
	.n_arguments = 1,
	.arguments = {{"p", ARG_NUMBER, DOMAIN_PROBABILITY}},
	.prepare = bernoulli_prepare,
	.split = bernoulli_split,
	.quantile = bernoulli_quantile,
	.moments = bernoulli_moments,
	.crps = bernoulli_crps,
	.atoms = bernoulli_atoms,
};
