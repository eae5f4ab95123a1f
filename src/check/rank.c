#include "check/rank.h"

#include "forecast/draws.h"
#include "forecast/family.h"
#include "forecast/pools/pool.h"

/* Far more than the rounding of a share of MAX_POINTS draws, and far less than one draw. */
#define COUNT_ROUNDING 1e-7

/* Of the families that hold one forecast, these change its probabilities and not its values. */
static bool
reweighs(const Family *family)
{
	return family == &truncated_family || family == &blp_family || family == &glp_family;
}

const Forecast *
forecast_as_given(const Forecast *forecast)
{
	while (forecast->n_children == 1 && !reweighs(forecast->family))
		forecast = forecast->children;
	return forecast;
}

/* So that ranks meet the edges of bins exactly. */
static double
without_rounding(double count)
{
	return fabs(count - round(count)) < COUNT_ROUNDING ? round(count) : count;
}

/*
 * A linear pool of ensembles has Kish's effective size, which is the number of draws if all weigh
 * the same. Otherwise it still gives the ranks the mean and variance of a uniform value.
 */
double
ensemble_size(const Forecast *forecast)
{
	double squared_weights = 0;

	forecast = forecast_as_given(forecast);
	if (forecast->family == &sample_family)
		return N_DRAWS(forecast);
	if (forecast->family != &tlp_family)
		return 0;
	for (int i = 0; i < forecast->n_children; i++)
	{
		double draws = ensemble_size(&forecast->children[i]);

		if (draws == 0)
			return 0;
		squared_weights += WEIGHTS(forecast)[i] * WEIGHTS(forecast)[i] / draws;
	}
	return without_rounding(1 / squared_weights);
}

double
count_draws(const Forecast *forecast)
{
	double draws = forecast->family == &sample_family ? N_DRAWS(forecast) : 0;

	for (int i = 0; i < forecast->n_children; i++)
		draws += count_draws(&forecast->children[i]);
	return draws;
}

Pit
rank_among(Pit pit, double draws)
{
	return (Pit){without_rounding(pit.from * draws) / (draws + 1),
				 fmin((without_rounding(pit.to * draws) + 1) / (draws + 1), 1)};
}

Pit
rank_of(const Forecast *forecast, double y)
{
	double draws = ensemble_size(forecast);
	Pit pit = pit_of(forecast, y);

	return draws > 0 ? rank_among(pit, draws) : pit;
}
