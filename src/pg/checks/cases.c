/* The state and final functions of the diagnostics that keep every case. */
#include "pg/checks/support.h"

#include "check/corp.h"
#include "check/pit_test.h"
#include "check/score_test.h"
#include "check/tournament.h"

PARALLEL_STATE_FUNCTIONS(Entries, entries)

SQL_FUNCTION(pool_pit_test_step)
{
	Entries *entries;

	if (row_has_null(fcinfo, 2))
		return unchanged_state(fcinfo);
	entries = STATE_TO_UPDATE(entries);
	pit_test_add(entries, pit_of_arguments(fcinfo));
	PG_RETURN_POINTER(entries);
}

SQL_FUNCTION(pool_pit_test_final)
{
	UniformityTest test = pit_test_result((const Entries *) PG_GETARG_POINTER(0));
	ResultRows result = result_rows(fcinfo, 1);

	ADD_ROW(&result, NULL, test.n, test.statistic, test.p_value);
	return result_rows_datum(&result);
}

SQL_FUNCTION(pool_corp_step)
{
	Entries *entries;

	if (row_has_null(fcinfo, 2))
		return unchanged_state(fcinfo);
	entries = STATE_TO_UPDATE(entries);
	entries_add(entries, probability_argument(fcinfo), PG_GETARG_BOOL(2));
	PG_RETURN_POINTER(entries);
}

SQL_FUNCTION(pool_corp_diagram_final)
{
	int count;
	const ReliabilityBin *bins = corp_diagram((const Entries *) PG_GETARG_POINTER(0), &count);

	return reliability_datum(fcinfo, bins, count);
}

SQL_FUNCTION(pool_brier_final)
{
	BrierParts parts = corp_brier_parts((const Entries *) PG_GETARG_POINTER(0));
	ResultRows result = result_rows(fcinfo, 1);

	ADD_ROW(&result, NULL, (double) parts.n, parts.brier, parts.miscalibration,
			parts.discrimination, parts.uncertainty);
	return result_rows_datum(&result);
}

typedef struct ScoreSeries
{
	Entries *scores;
	int lag;
	bool small_sample;
} ScoreSeries;

static ScoreSeries *
series_create(Arena *arena)
{
	ScoreSeries *series = allocate_in(arena, sizeof(ScoreSeries));

	*series = (ScoreSeries){entries_create(arena)};
	return series;
}

static void
set_lag(ScoreSeries *series, int lag)
{
	require("lag", lag, DOMAIN_NON_NEGATIVE);
	if (series->scores->count > 0 && lag != series->lag)
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("It is %d in one row, and %d in another.", series->lag, lag),
				  "Pass a constant, or add the argument to GROUP BY.",
				  "lag must be the same in every row of score_test");
	series->lag = lag;
}

static void
set_small_sample(ScoreSeries *series, bool small_sample)
{
	if (series->scores->count > 0 && small_sample != series->small_sample)
		fail_with(FAIL_INVALID_PARAMETER, "It is true in one row, and false in another.",
				  "Pass a constant, or add the argument to GROUP BY.",
				  "small_sample must be the same in every row of score_test");
	series->small_sample = small_sample;
}

SQL_FUNCTION(pool_score_test_step)
{
	ScoreSeries *series;

	if (row_has_null(fcinfo, PG_NARGS() - 1))
		return unchanged_state(fcinfo);
	series = STATE_TO_UPDATE(series);
	if (PG_NARGS() > 3)
		set_lag(series, PG_GETARG_INT32(3));
	if (PG_NARGS() > 4)
		set_small_sample(series, PG_GETARG_BOOL(4));
	entries_add(series->scores, number_argument(fcinfo, 1, "score_a", DOMAIN_EXTENDED),
				number_argument(fcinfo, 2, "score_b", DOMAIN_EXTENDED));
	PG_RETURN_POINTER(series);
}

SQL_FUNCTION(pool_score_test_final)
{
	const ScoreSeries *series = (const ScoreSeries *) PG_GETARG_POINTER(0);
	DifferenceTest test = score_test(series->scores, series->lag, series->small_sample);
	ResultRows result = result_rows(fcinfo, 1);

	ADD_ROW(&result, NULL, test.n, test.difference, test.std_error, test.statistic, test.p_value);
	return result_rows_datum(&result);
}

PARALLEL_STATE_FUNCTIONS(Tournament, tournament)

static int
number_of_argument(Dictionary *dictionary, FunctionCallInfo fcinfo, int n)
{
	const text *name = PG_GETARG_TEXT_PP(n);

	return dictionary_number(dictionary, VARDATA_ANY(name), VARSIZE_ANY_EXHDR(name));
}

SQL_FUNCTION(pool_relative_skill_step)
{
	Tournament *tournament;

	if (row_has_null(fcinfo, 3))
		return unchanged_state(fcinfo);
	tournament = STATE_TO_UPDATE(tournament);
	tournament_add(tournament, (TaskScore){number_of_argument(&tournament->models, fcinfo, 1),
										   number_of_argument(&tournament->tasks, fcinfo, 2),
										   number_argument(fcinfo, 3, "score", DOMAIN_EXTENDED)});
	PG_RETURN_POINTER(tournament);
}

SQL_FUNCTION(pool_relative_skill_final)
{
	const Tournament *tournament = (const Tournament *) PG_GETARG_POINTER(0);
	int count = tournament->models.count;
	ResultRows result = result_rows(fcinfo, count);

	for (const Skill *row = relative_skills(tournament); result.count < count; row++)
		ADD_ROW(&result, row->model, row->n, row->relative_skill);
	return result_rows_datum(&result);
}
