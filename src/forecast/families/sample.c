/* The empirical distribution of draws. They are stored sorted, so opening one costs nothing. */
#include "base/sort.h"
#include "forecast/draws.h"
#include "forecast/family.h"

static Dist *
sample_check(DistArg *args)
{
	draws_check(&args[0]);
	return NULL;
}

static void
sample_prepare(Forecast *forecast)
{
	forecast->traits = TRAIT_ATOMS;
	forecast->lower = DRAWS(forecast)[0];
	forecast->upper = DRAWS(forecast)[N_DRAWS(forecast) - 1];
}

static void
sample_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double count = N_DRAWS(forecast);
	int passed = count_at_most(DRAWS(forecast), N_DRAWS(forecast), x);
	int below = DRAWS(forecast)[passed - 1] < x ? passed : count_below(DRAWS(forecast), passed, x);

	split->below = wide_of(below / count);
	split->mass = wide_of((passed - below) / count);
	split->above = wide_of((count - passed) / count);
}

static double
sample_quantile(const Forecast *forecast, Level level)
{
	return draws_quantile(DRAWS(forecast), N_DRAWS(forecast), level);
}

static bool
sample_moments(const Forecast *forecast, Moments *moments)
{
	*moments = draws_moments(DRAWS(forecast), N_DRAWS(forecast));
	return true;
}

static bool
sample_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = draws_crps(DRAWS(forecast), N_DRAWS(forecast), y, false);
	return true;
}

static double
sample_next_break(const Forecast *forecast, double x)
{
	return DRAWS(forecast)[count_at_most(DRAWS(forecast), N_DRAWS(forecast), x)];
}

static bool
sample_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	double mass = share / N_DRAWS(forecast);
	Break *atoms;

	if (!take_room(builder, N_DRAWS(forecast)))
		return false;
	atoms = breaks_extend(list, &builder->scratch, N_DRAWS(forecast));
	for (int i = 0; i < N_DRAWS(forecast); i++)
		atoms[i] = (Break){DRAWS(forecast)[i], mass};
	return true;
}

const Family sample_family = {
	.name = "sample",
	.n_arguments = 1,
	.arguments = {{"draws", ARG_DRAWS, DOMAIN_FINITE}},
	.check = sample_check,
	.prepare = sample_prepare,
	.split = sample_split,
	.quantile = sample_quantile,
	.moments = sample_moments,
	.crps = sample_crps,
	.next_break = sample_next_break,
	.atoms = sample_atoms,
};
