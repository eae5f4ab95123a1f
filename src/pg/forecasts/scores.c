/* Scores of quantiles, events and ensembles, and the ensembles that are made level by level. */
#include "pg/result_rows.h"

#include "base/sort.h"
#include "forecast/draws.h"
#include "forecast/knots.h"
#include "forecast/quantile_ensemble.h"
#include "pg/warning.h"
#include "score/class_scores.h"
#include "score/quantile_scores.h"

#define MOST_LEVELS_SHOWN 30

static double
outcome_argument(FunctionCallInfo fcinfo)
{
	return number_argument(fcinfo, 1, "y", DOMAIN_EXTENDED);
}

/* Argument n in `space`, or NULL for the default. */
static const LevelSet *
levels_argument(FunctionCallInfo fcinfo, int n, LevelSet *space)
{
	double *levels;
	int count;

	if (PG_ARGISNULL(n))
		return NULL;
	levels = numbers_from_datum(PG_GETARG_DATUM(n), "levels", NULL_ITEMS_REFUSED, &count);
	*space = level_set_given(levels, count);
	return space;
}

static void
warn_about_lost_levels(const Forecast *forecast)
{
	const Forecast *inner = first_with_other_levels(forecast);
	ByteBuffer list = {0};
	LevelSet lost;

	if (inner == NULL || !warning_is_due(WARN_LEVELS_LOST))
		return;
	lost = level_set_default(inner, 1);
	for (int i = 0; i < lost.count && i < MOST_LEVELS_SHOWN; i++)
		buffer_format(&list, "%s%.7g", i > 0 ? "," : "", lost.levels[i]);
	host.warn(
		"the weighted interval score of a pool or wrapper is over the hubs' 23 levels",
		format_text(
			"The quantile forecasts inside have other levels, such as {%s%s}, so their own scores are not comparable with it.",
			list.data, lost.count > MOST_LEVELS_SHOWN ? ",..." : ""),
		"Pass the same levels for every forecast: wis(d, y, levels) or wis_parts(d, y, levels).");
}

static LevelSet
levels_to_score(FunctionCallInfo fcinfo, const Forecast *forecast)
{
	LevelSet set;

	if (levels_argument(fcinfo, 2, &set) != NULL)
		return set;
	set = level_set_default(forecast, 1);
	if (set.levels == hub_levels)
		warn_about_lost_levels(forecast);
	return set;
}

/* As for dist_sample, an ensemble of which every member is missing is NULL. */
SQL_FUNCTION(pool_fair_crps)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	double y = outcome_argument(fcinfo);
	int count;
	double *draws = numbers_from_datum(PointerGetDatum(array), "draws", NULL_ITEMS_SKIPPED, &count);

	if (count == 0 && ARR_NDIM(array) > 0)
		PG_RETURN_NULL();
	if (count < 2)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "For a single draw use crps(dist_sample(draws), y).",
				  "fair_crps needs at least two draws");
	require_at_most("draws", count, MAX_POINTS);
	require_each("draws", draws, count, DOMAIN_FINITE);
	sort_numbers(draws, count);
	return number_result(fcinfo, draws_crps(draws, count, y, true));
}

SQL_FUNCTION(pool_pinball_loss)
{
	Forecast space;
	double y = outcome_argument(fcinfo);
	double level = require_level(PG_GETARG_FLOAT8(2));

	return number_result(fcinfo, score_pinball(forecast_argument(fcinfo, 0, &space), y, level));
}

SQL_FUNCTION(pool_wis)
{
	Forecast space;
	const Forecast *forecast;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	forecast = forecast_argument(fcinfo, 0, &space);
	return number_result(
		fcinfo, score_wis(forecast, outcome_argument(fcinfo), levels_to_score(fcinfo, forecast)));
}

SQL_FUNCTION(pool_wis_parts)
{
	Forecast space;
	const Forecast *forecast;
	WisParts parts;
	ResultRows result;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	forecast = forecast_argument(fcinfo, 0, &space);
	parts = score_wis_parts(forecast, outcome_argument(fcinfo), levels_to_score(fcinfo, forecast));
	result = result_rows(fcinfo, 1);
	ADD_ROW(&result, NULL, parts.dispersion, parts.overprediction, parts.underprediction);
	return result_rows_datum(&result);
}

/* The most points of a categorical forecast, or of those in a pool of them; otherwise 0. */
static int
count_classes(const Forecast *forecast)
{
	int most = 0;

	if (forecast->family == &categorical_family)
		return forecast->length[0];
	if (forecast->n_children == 0 || forecast->family->arguments[0].kind != ARG_DISTS)
		return 0;
	for (int i = 0; i < forecast->n_children; i++)
	{
		int count = count_classes(&forecast->children[i]);

		if (count == 0)
			return 0;
		most = Max(most, count);
	}
	return most;
}

static void
warn_about_classes(const Forecast *forecast)
{
	int count = count_classes(forecast);

	if (count >= 3 && warning_is_due(WARN_BRIER_OF_CLASSES))
		host.warn(
			format_text("brier_score at threshold 0 was given a forecast of %d categories", count),
			"It scores only whether the outcome is above 0, and not which category it is.",
			"Use multiclass_brier_score, or crps for ordered categories. For one event, pass a threshold between two points, such as 0.5.");
}

/* The error is the probability of the side that did not happen, read from its own tail. */
SQL_FUNCTION(pool_brier_score)
{
	Forecast space;
	double y = outcome_argument(fcinfo);
	double threshold = number_argument(fcinfo, 2, "threshold", DOMAIN_EXTENDED);
	const Forecast *forecast = forecast_argument(fcinfo, 0, &space);
	double error =
		y > threshold ? forecast_cdf(forecast, threshold) : forecast_survival(forecast, threshold);

	if (threshold == 0)
		warn_about_classes(forecast);
	return number_result(fcinfo, error * error);
}

SQL_FUNCTION(pool_multiclass_brier_score)
{
	Forecast space;
	double y = outcome_argument(fcinfo);

	return number_result(fcinfo, score_multiclass_brier(forecast_argument(fcinfo, 0, &space), y));
}

SQL_FUNCTION(pool_interval_score)
{
	Forecast space;
	double y = outcome_argument(fcinfo);
	double coverage = number_argument(fcinfo, 2, "coverage", DOMAIN_PROBABILITY);

	return number_result(fcinfo, score_interval(forecast_argument(fcinfo, 0, &space), y, coverage));
}

SQL_FUNCTION(pool_interval_covers)
{
	Forecast space;
	double y = outcome_argument(fcinfo);
	double coverage = number_argument(fcinfo, 2, "coverage", DOMAIN_PROBABILITY);

	PG_RETURN_BOOL(interval_covers(forecast_argument(fcinfo, 0, &space), y, coverage));
}

SQL_FUNCTION(pool_quantile_mean)
{
	LevelSet space;
	DistArg weights = {.given = !PG_ARGISNULL(2)};

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	if (weights.given)
		weights.numbers =
			numbers_from_datum(PG_GETARG_DATUM(2), "weights", NULL_ITEMS_REFUSED, &weights.count);
	return dist_result(fcinfo, quantile_mean(components_from_datum(PG_GETARG_DATUM(0)),
											 levels_argument(fcinfo, 1, &space), weights));
}

SQL_FUNCTION(pool_quantile_median)
{
	LevelSet space;

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	return dist_result(fcinfo, quantile_median(components_from_datum(PG_GETARG_DATUM(0)),
											   levels_argument(fcinfo, 1, &space)));
}
