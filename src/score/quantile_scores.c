#include "score/quantile_scores.h"

#include "forecast/level.h"

/* weight * (to - from) if that is positive. At levels 0 and 1 an infinite gap has no weight. */
static long double
weighted_gap(double weight, double from, double to)
{
	return weight > 0 && to > from ? weight * ((long double) to - from) : 0;
}

static long double
pinball(double quantile, double y, double level)
{
	return weighted_gap(level, quantile, y) + weighted_gap(1 - level, y, quantile);
}

double
score_pinball(const Forecast *forecast, double y, double level)
{
	return (double) pinball(forecast_quantile(forecast, level_of(level)), y, level);
}

static double *
quantiles_at(const Forecast *forecast, LevelSet set)
{
	double *quantiles = allocate(set.count * sizeof(double));

	forecast_quantiles(forecast, set.levels, set.count, quantiles);
	return quantiles;
}

double
score_wis(const Forecast *forecast, double y, LevelSet set)
{
	double *quantiles = quantiles_at(forecast, set);
	long double sum = 0;

	for (int i = 0; i < set.count; i++)
		sum += pinball(quantiles[i], y, set.levels[i]);
	release(quantiles);
	return (double) (2 * sum / set.count);
}

static void
require_symmetry(LevelSet set)
{
	for (int i = 0, j = set.count - 1; i <= j; i++, j--)
	{
		double alone = set.levels[i] < 1 - set.levels[j] ? set.levels[i] : set.levels[j];

		if (!same_level(set.levels[i], 1 - set.levels[j]))
			fail_with(
				FAIL_INVALID_PARAMETER,
				format_text("Level %s has no partner at %.7g.", number_text(alone), 1 - alone),
				"Pass levels that pair up as central intervals, or use wis, which takes any.",
				"levels must be symmetric about 0.5");
	}
}

/*
 * Each level's loss is split at the point of its interval that is nearest to y. The parts are then
 * never negative, and sum to the score also where a pair of levels is symmetric only within
 * rounding.
 */
WisParts
score_wis_parts(const Forecast *forecast, double y, LevelSet set)
{
	long double dispersion = 0;
	long double over = 0;
	long double under = 0;
	double *quantiles;

	require_symmetry(set);
	quantiles = quantiles_at(forecast, set);
	for (int i = 0; i < set.count; i++)
	{
		double partner = quantiles[set.count - 1 - i];
		double nearest = fmin(fmax(y, fmin(quantiles[i], partner)), fmax(quantiles[i], partner));

		dispersion += pinball(quantiles[i], nearest, set.levels[i]);
		over += weighted_gap(1 - set.levels[i], y, nearest);
		under += weighted_gap(set.levels[i], nearest, y);
	}
	release(quantiles);
	return (WisParts){(double) (2 * dispersion / set.count), (double) (2 * over / set.count),
					  (double) (2 * under / set.count)};
}

/*
 * (1 - 0.98) / 2 is just above 0.01, which would move the quantile of 100 draws to the next draw.
 */
static Level
level_as_written(double level)
{
	double decimal = round(level * 1e15) / 1e15;

	return level_of(fabs(decimal - level) <= DBL_EPSILON / 2 ? decimal : level);
}

/* The upper end of the central interval, or for a negative coverage its lower. */
static double
interval_end(const Forecast *forecast, double coverage)
{
	return forecast_quantile(forecast, level_as_written((1 + coverage) / 2));
}

bool
interval_covers(const Forecast *forecast, double y, double coverage)
{
	return y >= interval_end(forecast, -coverage) && y <= interval_end(forecast, coverage);
}

double
score_interval(const Forecast *forecast, double y, double coverage)
{
	double lower = interval_end(forecast, -coverage);
	double upper = interval_end(forecast, coverage);
	double penalty = coverage < 1 ? 2 / (1 - coverage) : INFINITY;

	return (double) (weighted_gap(1, lower, upper) + weighted_gap(penalty, y, lower) +
					 weighted_gap(penalty, upper, y));
}
