/* The aggregate pool_compare. */
#include "pg/fits/support.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"
#include "utils/typcache.h"

#include "fit/compare/compare.h"
#include "pg/fits/options_argument.h"
#include "pg/warning.h"

#define ISSUED 3
#define KNOWN 4
#define OPTIONS 5

typedef struct CompareState
{
	Cases *cases;
	SeenOptions seen;
	CompareOptions options; /* no folds before the first case */
} CompareState;

static void
take_options(FunctionCallInfo fcinfo, CompareState *state)
{
	const CompareOptions *old = &state->options;
	CompareOptions new;
	const Json *json;

	if (!options_are_new(fcinfo, OPTIONS, state->cases->arena, &state->seen, &json))
		return;
	new = compare_options(json);
	if (old->folds != 0 && (new.folds != old->folds || new.by_crps != old->by_crps ||
							new.cross_validate != old->cross_validate))
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Pass a constant, or add the options to GROUP BY.",
				  "options must be the same for all rows");
	state->options = new;
}

static bool
lacks_times(FunctionCallInfo fcinfo)
{
	return (PG_ARGISNULL(ISSUED) || PG_ARGISNULL(KNOWN)) &&
		   (argument_is_absent(fcinfo, OPTIONS) ||
			!asks_for_cross_validation(json_from_datum(PG_GETARG_DATUM(OPTIONS), "options")));
}

static int64
time_argument(FunctionCallInfo fcinfo, int n)
{
	return PG_ARGISNULL(n) ? DT_NOBEGIN : PG_GETARG_TIMESTAMPTZ(n);
}

SQL_FUNCTION(pool_compare_add)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	CompareState *state = PG_ARGISNULL(0) ? NULL : (CompareState *) PG_GETARG_POINTER(0);
	const Dist *components[MAX_COMPONENTS];
	int count;
	double y;

	if (state == NULL)
	{
		state = allocate_in(arena, sizeof(CompareState));
		*state = (CompareState){cases_create(arena, fit_memory_limit())};
	}
	if (row_has_null(fcinfo, 2) || lacks_times(fcinfo))
		PG_RETURN_POINTER(state);

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	count = read_components(PG_GETARG_DATUM(1), components);
	y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
	if (!has_component(components, count))
		PG_RETURN_POINTER(state);
	take_options(fcinfo, state);
	cases_add(state->cases, components, count, y, time_argument(fcinfo, ISSUED),
			  time_argument(fcinfo, KNOWN));
	PG_RETURN_POINTER(state);
}

static void
in_scratch(void (*work)(void *), void *argument)
{
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pool_compare", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(scratch);

	CHECK_FOR_INTERRUPTS();
	work(argument);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(scratch);
}

static void
warn_about_candidates(const Comparison *comparison)
{
	ByteBuffer names = {0};

	for (const Standing *one = comparison->standings;
		 one < comparison->standings + comparison->count; one++)
		if (!one->converges)
			buffer_format(&names, "%s%s %s", names.length > 0 ? ", " : "", one->method->name,
						  one->options);
	if (names.length > 0 && warning_is_due(WARN_UNCONVERGED_CANDIDATE))
		ereport(
			WARNING,
			errmsg(
				"pool_compare cannot recommend candidates that do not converge on all the cases: %s",
				names.data),
			errhint(
				"A job would have no model from them. Choose another, or give them the option shape_shrinkage."));
}

static void
warn_about_comparison(const CompareOptions *options, int64 n_cases, const Comparison *comparison)
{
	if (comparison->n_impossible > 0 && warning_is_due(WARN_CASES_LEFT_OUT))
		ereport(
			WARNING,
			errmsg("pool_compare left out cases on which no pool has a finite %s",
				   options->by_crps ? "CRPS" : "log score"),
			errdetail("There were " INT64_FORMAT " in the first group that had any.",
					  comparison->n_impossible),
			options->by_crps
				? 0
				: errhint(
					  "For draws and quantiles, pass the option {\"score\": \"crps\"}, which keeps them."));
	if (comparison->count == 0 && comparison->n_impossible < n_cases &&
		warning_is_due(WARN_NO_CASE_SCORED))
		ereport(
			WARNING,
			errmsg("pool_compare found no case that could be forecast from %s ones",
				   options->cross_validate ? "other" : "earlier"),
			options->cross_validate
				? 0
				: errhint(
					  "It needs outcomes that were known by the time later forecasts were issued. For cases with no order in time, pass the option {\"scheme\": \"cross_validation\"}."));
	warn_about_candidates(comparison);
}

static Datum
standing_row(TupleDesc columns, const Standing *standing)
{
	const Evaluation *scores = &standing->evaluation;
	Datum values[] = {
		CStringGetTextDatum(standing->method->name),
		DirectFunctionCall1(jsonb_in, CStringGetDatum(standing->options)),
		Int64GetDatum(scores->n),
		Float8GetDatum(scores->log_score),
		Float8GetDatum(standing->std_error),
		Float8GetDatum(scores->crps),
		Float8GetDatum(scores->pit_variance),
		BoolGetDatum(standing->recommended),
	};
	bool nulls[lengthof(values)] = {
		[3] = isnan(scores->log_score),
		[4] = isnan(standing->std_error),
		[5] = isnan(scores->crps),
	};

	return HeapTupleGetDatum(heap_form_tuple(columns, values, nulls));
}

SQL_FUNCTION(pool_compare_finish)
{
	const CompareState *state = (CompareState *) PG_GETARG_POINTER(0);
	Oid row_type = get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid));
	TupleDesc columns = lookup_rowtype_tupdesc_copy(row_type, -1);
	Comparison comparison;
	Datum *rows;

	if (state->cases->count == 0)
		PG_RETURN_NULL();
	comparison = compare_pools(state->cases, &state->options, in_scratch);
	warn_about_comparison(&state->options, state->cases->count, &comparison);
	if (comparison.count == 0)
		PG_RETURN_NULL();

	rows = palloc(comparison.count * sizeof(Datum));
	for (int i = 0; i < comparison.count; i++)
		rows[i] = standing_row(columns, &comparison.standings[i]);
	PG_RETURN_ARRAYTYPE_P(
		construct_array(rows, comparison.count, row_type, -1, false, TYPALIGN_DOUBLE));
}
