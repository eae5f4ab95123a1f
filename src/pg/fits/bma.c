/* bma_fit, whose one state serves plain, parallel and moving aggregation, and bma_predict. */
#include "pg/fits/support.h"

#include "methods/bma/bma.h"
#include "pg/models/model_value.h"
#include "pg/fits/options_argument.h"

typedef struct BmaState
{
	BmaCases *cases;
	SeenOptions seen;
} BmaState;

typedef struct BmaRow
{
	double *members;
	int count;
	double y;
	double weight;
} BmaRow;

/* False for a row that is skipped. The arguments are (state, members, y [, case_weight], ...). */
static bool
read_row(FunctionCallInfo fcinfo, BmaRow *row)
{
	bool weighted = PG_NARGS() == 5;

	if (row_has_null(fcinfo, weighted ? 3 : 2))
		return false;
	row->members =
		numbers_from_datum(PG_GETARG_DATUM(1), "members", NULL_ITEMS_AS_NAN, &row->count);
	row->y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
	row->weight = weighted ? number_argument(fcinfo, 3, "case_weight", DOMAIN_NON_NEGATIVE) : 1;
	return bma_uses(row->members, row->count, row->weight);
}

static BmaState *
bma_fit_create(Arena *arena)
{
	FitOptions defaults = options_parse(NULL, &bma_method);
	BmaState state = {bma_cases_create(arena, &defaults, fit_memory_limit())};

	return allocate_copy_in(arena, &state, sizeof state);
}

static BmaState *
bma_fit_from_wire(Wire *in)
{
	return allocate_copy(&(BmaState){bma_cases_from_wire(in, NULL, fit_memory_limit())},
						 sizeof(BmaState));
}

#define bma_fit_merge(state, other) bma_cases_merge((state)->cases, (other)->cases)
#define bma_fit_to_wire(out, state) bma_cases_to_wire(out, (state)->cases)
PARALLEL_STATE_FUNCTIONS(BmaState, bma_fit)

SQL_FUNCTION(pool_bma_fit_step)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	BmaState *state = STATE_TO_UPDATE(bma_fit);
	const Json *json;
	BmaRow row;
	bool used = read_row(fcinfo, &row);

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	if ((used || PG_ARGISNULL(0)) &&
		options_are_new(fcinfo, Max(PG_NARGS() - 1, 3), arena, &state->seen, &json))
	{
		FitOptions options = options_parse(json, &bma_method);

		bma_cases_use_options(state->cases, &options);
	}

	if (used)
		bma_cases_add(state->cases, row.members, row.count, row.y, row.weight);
	else
		state->cases->n_skipped++;
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_bma_fit_drop)
{
	BmaState *state = (BmaState *) PG_GETARG_POINTER(0);
	BmaRow row;

	if (read_row(fcinfo, &row))
		queue_drop_oldest(&state->cases->queue);
	else
		state->cases->n_skipped--;
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_bma_fit_final)
{
	return fit_result(fcinfo, bma_fit(((const BmaState *) PG_GETARG_POINTER(0))->cases));
}

SQL_FUNCTION(pool_bma_predict)
{
	const Model *model = model_argument(fcinfo, 0, "bma_predict");
	int count;
	double *members = numbers_from_datum(PG_GETARG_DATUM(1), "members", NULL_ITEMS_AS_NAN, &count);

	return dist_result(fcinfo, bma_predict(model, members, count));
}
