/* Scores of quantiles, events and ensembles, and the ensembles that are made level by level. */
#include "pg/result_rows.h"

#include "base/sort.h"
#include "forecast/draws.h"
#include "forecast/knots.h"
#include "forecast/quantile_ensemble.h"
#include "score/quantile_scores.h"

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

static LevelSet
levels_to_score(FunctionCallInfo fcinfo, const Forecast *forecast)
{
	LevelSet given;

	return levels_argument(fcinfo, 2, &given) != NULL ? given : level_set_default(forecast, 1);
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

/* The error is the probability of the side that did not happen, read from its own tail. */
SQL_FUNCTION(pool_brier_score)
{
	Forecast space;
	double y = outcome_argument(fcinfo);
	double threshold = number_argument(fcinfo, 2, "threshold", DOMAIN_EXTENDED);
	const Forecast *forecast = forecast_argument(fcinfo, 0, &space);
	double error =
		y > threshold ? forecast_cdf(forecast, threshold) : forecast_survival(forecast, threshold);

	return number_result(fcinfo, error * error);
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
