/* The state and final functions of the diagnostics that need constant memory. */
#include "pg/checks/support.h"

#include "check/coverage.h"
#include "check/evaluation.h"
#include "check/marginal.h"
#include "check/pit_histogram.h"
#include "check/rank.h"
#include "forecast/level_set.h"
#include "pg/checks/tally_type.h"
#include "plot/verdict_text.h"

/*
 * The state that this row is added to, which must have the cells that the row asks for. The
 * executor moves a new one into the aggregate's memory.
 */
static Tally *
tally_for_row(FunctionCallInfo fcinfo, TallyKind kind, int cells, const double *keys)
{
	Tally *tally;

	if (PG_ARGISNULL(0))
		return tally_create(NULL, kind, cells, keys);
	tally = tally_to_update(fcinfo);
	tally_require_cells(tally, kind, cells, keys);
	return tally;
}

/* The argument of a final function, or NULL if it holds no cases. */
static const Tally *
finished_tally(FunctionCallInfo fcinfo, TallyKind kind)
{
	const Tally *tally = tally_from_datum(PG_GETARG_DATUM(0));

	tally_require_kind(tally, kind);
	return tally->n > 0 ? tally : NULL;
}

SQL_FUNCTION(pool_evaluate_step)
{
	Forecast space;
	Tally *tally;

	if (row_has_null(fcinfo, 2))
		return unchanged_state(fcinfo);
	tally = tally_for_row(fcinfo, TALLY_EVALUATION, 1, NULL);
	evaluation_add(tally, forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo));
	return tally_datum(tally);
}

SQL_FUNCTION(pool_evaluate_final)
{
	const Tally *tally = finished_tally(fcinfo, TALLY_EVALUATION);
	ResultRows result = result_rows(fcinfo, 1);
	Evaluation row;

	if (tally == NULL)
		PG_RETURN_NULL();
	row = evaluation_result(tally);
	ADD_ROW(&result, dispersion_name(row.dispersion), row.n, row.log_score, row.crps, row.pit_mean,
			row.pit_variance, row.rmv, row.coverage_50, row.coverage_90);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_verdict_step)
{
	Forecast space;
	Tally *tally;

	if (row_has_null(fcinfo, 2))
		return unchanged_state(fcinfo);
	tally = tally_for_row(fcinfo, TALLY_VERDICT, VERDICT_CELLS, NULL);
	verdict_add(tally, forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo));
	return tally_datum(tally);
}

SQL_FUNCTION(pool_verdict_final)
{
	const Tally *tally = finished_tally(fcinfo, TALLY_VERDICT);
	ResultRows result = result_rows(fcinfo, 1);
	Verdict verdict;

	if (tally == NULL)
		PG_RETURN_NULL();
	verdict = verdict_of(tally);
	add_result_row_of_texts(
		&result, (const char *[]){finding_name(verdict.finding), verdict_detail(&verdict)}, 2,
		(double[]){(double) verdict.n}, 1);
	return result_rows_datum(&result);
}

static Datum
histogram_step(FunctionCallInfo fcinfo, TallyKind kind, Pit (*place_of)(const Forecast *, double))
{
	Forecast space;
	Tally *tally;

	if (row_has_null(fcinfo, PG_NARGS() - 1))
		return unchanged_state(fcinfo);
	tally =
		tally_for_row(fcinfo, kind, PG_NARGS() > 3 ? PG_GETARG_INT32(3) : DEFAULT_PIT_BINS, NULL);
	pit_histogram_add(tally,
					  place_of(forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo)));
	return tally_datum(tally);
}

static Datum
histogram_final(FunctionCallInfo fcinfo, TallyKind kind)
{
	const Tally *tally = finished_tally(fcinfo, kind);
	ResultRows result;

	if (tally == NULL)
		PG_RETURN_NULL();
	result = result_rows(fcinfo, tally->cells);
	for (const PitBin *row = pit_histogram_rows(tally); result.count < tally->cells; row++)
		ADD_ROW(&result, NULL, row->bin, row->lower, row->upper, row->count, row->density,
				row->band_lower, row->band_upper);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_pit_histogram_step)
{
	return histogram_step(fcinfo, TALLY_PIT_HISTOGRAM, pit_of);
}

SQL_FUNCTION(pool_pit_histogram_final)
{
	return histogram_final(fcinfo, TALLY_PIT_HISTOGRAM);
}

SQL_FUNCTION(pool_rank_histogram_step)
{
	return histogram_step(fcinfo, TALLY_RANK_HISTOGRAM, rank_of);
}

SQL_FUNCTION(pool_rank_histogram_final)
{
	return histogram_final(fcinfo, TALLY_RANK_HISTOGRAM);
}

SQL_FUNCTION(pool_marginal_step)
{
	Forecast space;
	const double *thresholds;
	int count;
	Tally *tally;

	if (row_has_null(fcinfo, 3))
		return unchanged_state(fcinfo);
	thresholds = numbers_from_datum(PG_GETARG_DATUM(3), "thresholds", NULL_ITEMS_REFUSED, &count);
	tally = tally_for_row(fcinfo, TALLY_MARGINAL, count, thresholds);
	marginal_add(tally, forecast_argument(fcinfo, 1, &space), outcome_argument(fcinfo));
	return tally_datum(tally);
}

SQL_FUNCTION(pool_marginal_final)
{
	const Tally *tally = finished_tally(fcinfo, TALLY_MARGINAL);
	ResultRows result;

	if (tally == NULL)
		PG_RETURN_NULL();
	result = result_rows(fcinfo, tally->cells);
	for (const MarginalPoint *row = marginal_rows(tally); result.count < tally->cells; row++)
		ADD_ROW(&result, NULL, row->threshold, row->forecast, row->observed);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_coverage_step)
{
	const double *levels = hub_levels;
	int count = HUB_LEVEL_COUNT;
	Tally *tally;

	if (row_has_null(fcinfo, 2))
		return unchanged_state(fcinfo);
	if (!argument_is_absent(fcinfo, 3))
		levels = numbers_from_datum(PG_GETARG_DATUM(3), "levels", NULL_ITEMS_REFUSED, &count);
	tally = tally_for_row(fcinfo, TALLY_COVERAGE, count, levels);
	coverage_add(tally, pit_of_arguments(fcinfo));
	return tally_datum(tally);
}

SQL_FUNCTION(pool_coverage_final)
{
	const Tally *tally = finished_tally(fcinfo, TALLY_COVERAGE);
	ResultRows result;

	if (tally == NULL)
		PG_RETURN_NULL();
	result = result_rows(fcinfo, tally->cells);
	for (const CoveragePoint *row = coverage_rows(tally); result.count < tally->cells; row++)
		ADD_ROW(&result, NULL, row->level, row->observed);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_reliability_step)
{
	Tally *tally;

	if (row_has_null(fcinfo, 3))
		return unchanged_state(fcinfo);
	tally = tally_for_row(fcinfo, TALLY_RELIABILITY, PG_GETARG_INT32(3), NULL);
	reliability_add(tally, probability_argument(fcinfo), PG_GETARG_BOOL(2));
	return tally_datum(tally);
}

Datum
reliability_datum(FunctionCallInfo fcinfo, const ReliabilityBin *bins, int count)
{
	ResultRows result = result_rows(fcinfo, count);

	for (const ReliabilityBin *row = bins; result.count < count; row++)
		ADD_ROW(&result, NULL, row->lower, row->upper, row->n, row->forecast, row->observed,
				row->band_lower, row->band_upper);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_reliability_final)
{
	const Tally *tally = finished_tally(fcinfo, TALLY_RELIABILITY);

	if (tally == NULL)
		PG_RETURN_NULL();
	return reliability_datum(fcinfo, reliability_rows(tally), tally->cells);
}
