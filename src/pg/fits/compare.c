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

typedef struct CompareState
{
	Cases *cases;
	SeenOptions options;
	int folds; /* zero before the first case */
} CompareState;

static void
take_options(FunctionCallInfo fcinfo, CompareState *state)
{
	const Json *options;
	int folds;

	if (!options_are_new(fcinfo, 5, state->cases->arena, &state->options, &options))
		return;
	folds = compare_folds(options);
	if (state->folds != 0 && folds != state->folds)
		fail_with(
			FAIL_INVALID_PARAMETER,
			format_text("One row asks for %d folds, and another for %d.", state->folds, folds),
			NULL, "options must be the same for all rows");
	state->folds = folds;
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
	if (row_has_null(fcinfo, 4))
		PG_RETURN_POINTER(state);

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	count = read_components(PG_GETARG_DATUM(1), components);
	y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
	if (!has_component(components, count))
		PG_RETURN_POINTER(state);
	take_options(fcinfo, state);
	cases_add(state->cases, components, count, y, PG_GETARG_TIMESTAMPTZ(3),
			  PG_GETARG_TIMESTAMPTZ(4));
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

/* Each warning comes once in a query, however many groups it has. */
static void
warn_about_comparison(FmgrInfo *function, const Comparison *comparison)
{
	struct
	{
		bool impossible;
		bool unscored;
	} *warned = function->fn_extra;

	if (warned == NULL)
		warned = function->fn_extra = MemoryContextAllocZero(function->fn_mcxt, sizeof(*warned));
	if (comparison->n_impossible > 0 && !warned->impossible)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("pool_compare left out cases on which no pool has a finite log score"),
				errdetail("There were " INT64_FORMAT " in the first group that had any.",
						  comparison->n_impossible));
	if (comparison->count == 0 && !warned->unscored)
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("pool_compare found no case that could be forecast from earlier ones"),
			errhint("It needs outcomes that were known by the time later forecasts were issued."));
	warned->impossible |= comparison->n_impossible > 0;
	warned->unscored |= comparison->count == 0;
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
	comparison = compare_pools(state->cases, state->folds, in_scratch);
	warn_about_comparison(fcinfo->flinfo, &comparison);
	if (comparison.count == 0)
		PG_RETURN_NULL();

	rows = palloc(comparison.count * sizeof(Datum));
	for (int i = 0; i < comparison.count; i++)
		rows[i] = standing_row(columns, &comparison.standings[i]);
	PG_RETURN_ARRAYTYPE_P(
		construct_array(rows, comparison.count, row_type, -1, false, TYPALIGN_DOUBLE));
}
