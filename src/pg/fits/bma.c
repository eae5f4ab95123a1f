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

	if (PG_ARGISNULL(1) || PG_ARGISNULL(2) || (weighted && PG_ARGISNULL(3)))
		return false;
	row->members =
		numbers_from_datum(PG_GETARG_DATUM(1), "members", NULL_ITEMS_AS_NAN, &row->count);
	row->y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
	row->weight = weighted ? number_argument(fcinfo, 3, "case_weight", DOMAIN_NON_NEGATIVE) : 1;
	return bma_uses(row->members, row->count, row->weight);
}

static BmaState *
state_argument(FunctionCallInfo fcinfo, int n)
{
	return PG_ARGISNULL(n) ? NULL : (BmaState *) PG_GETARG_POINTER(n);
}

static BmaState *
state_create(Arena *arena, BmaCases *cases)
{
	BmaState *state = allocate_in(arena, sizeof(BmaState));

	*state = (BmaState){cases};
	return state;
}

SQL_FUNCTION(pool_bma_fit_step)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	BmaState *state = PG_ARGISNULL(0) ? state_create(arena, NULL) : state_argument(fcinfo, 0);
	const Json *json;
	BmaRow row;
	bool used = read_row(fcinfo, &row);

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	if ((used || state->cases == NULL) &&
		options_are_new(fcinfo, Max(PG_NARGS() - 1, 3), arena, &state->seen, &json))
	{
		FitOptions options = options_parse(json, &bma_method);

		if (state->cases == NULL)
			state->cases = bma_cases_create(arena, &options, fit_memory_limit());
		else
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
	BmaState *state = state_argument(fcinfo, 0);
	BmaRow row;

	if (read_row(fcinfo, &row))
		queue_drop_oldest(&state->cases->queue);
	else
		state->cases->n_skipped--;
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_bma_fit_combine)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	BmaState *state = state_argument(fcinfo, 0);
	const BmaState *other = state_argument(fcinfo, 1);

	if (other != NULL)
	{
		if (state == NULL)
			state = state_create(
				arena, bma_cases_create(arena, &other->cases->options, fit_memory_limit()));
		bma_cases_merge(state->cases, other->cases);
	}
	if (state == NULL)
		PG_RETURN_NULL();
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_bma_fit_serialize)
{
	ByteBuffer out = {0};

	bma_cases_to_wire(&out, state_argument(fcinfo, 0)->cases);
	return varlena_datum(&out);
}

SQL_FUNCTION(pool_bma_fit_deserialize)
{
	Wire in = wire_from_bytea(PG_GETARG_DATUM(0), "bma_fit state");

	PG_RETURN_POINTER(state_create(NULL, bma_cases_from_wire(&in, NULL, fit_memory_limit())));
}

SQL_FUNCTION(pool_bma_fit_final)
{
	return fit_result(fcinfo, bma_fit(state_argument(fcinfo, 0)->cases));
}

SQL_FUNCTION(pool_bma_predict)
{
	const Model *model = model_argument(fcinfo, 0, "bma_predict");
	int count;
	double *members = numbers_from_datum(PG_GETARG_DATUM(1), "members", NULL_ITEMS_AS_NAN, &count);

	return dist_result(fcinfo, bma_predict(model, members, count));
}
