/* The aggregates that fit pools. */
#include "pg/fits/support.h"

#include "utils/memutils.h"

#include "fit/fit.h"
#include "pg/fits/state_file.h"
#include "pg/models/model_value.h"
#include "pg/fits/options_argument.h"

#define STATE_NAME "state of a fit"

typedef struct FitState
{
	Rows *rows;
	const Method *method;
	SeenOptions options;
} FitState;

static FitState *
state_argument(FunctionCallInfo fcinfo)
{
	return PG_ARGISNULL(0) ? NULL : (FitState *) PG_GETARG_POINTER(0);
}

static FitState *
create_state(FunctionCallInfo fcinfo, const Method *method)
{
	FitState *state = MemoryContextAllocZero(aggregate_context(fcinfo), sizeof(FitState));

	state->method = method;
	return state;
}

/* The options are the last argument, of the forms that have more than the state and two others. */
static void
read_options(FunctionCallInfo fcinfo, FitState *state)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	FitOptions options;
	const Json *json;

	if (!options_are_new(fcinfo, Max(PG_NARGS() - 1, 3), arena, &state->options, &json))
		return;
	options = options_parse(json, state->method);
	if (state->rows != NULL)
	{
		rows_use_options(state->rows, &options);
		return;
	}
	state->rows = rows_create(arena, &options, fit_memory_limit());
	if (AggCheckCallContext(fcinfo, NULL) == AGG_CONTEXT_WINDOW)
		rows_expect_refits(state->rows);
}

/* A skipped row may have other options, as the unmatched row of an outer join has. */
static Datum
add_row(FunctionCallInfo fcinfo, const Method *method)
{
	FitState *state = PG_ARGISNULL(0) ? create_state(fcinfo, method) : state_argument(fcinfo);
	bool weighted = PG_NARGS() == 5;
	const Dist *components[MAX_COMPONENTS];
	int count = 0;
	double y = 0;
	double weight = 1;
	bool used;

	if (!row_has_null(fcinfo, weighted ? 3 : 2))
	{
		count = read_components(PG_GETARG_DATUM(1), components);
		y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
		if (weighted)
			weight = number_argument(fcinfo, 3, "case_weight", DOMAIN_NON_NEGATIVE);
	}
	used = weight > 0 && has_component(components, count);
	if (state->rows == NULL || (PG_NARGS() > 3 && used))
		read_options(fcinfo, state);
	if (used)
		rows_add(state->rows, components, count, y, weight);
	else
		rows_skip(state->rows);
	PG_RETURN_POINTER(state);
}

/* Rows leave a frame in the order in which they came, so the arguments are not needed. */
SQL_FUNCTION(pool_fit_drop)
{
	FitState *state = state_argument(fcinfo);

	if (state == NULL)
		PG_RETURN_NULL();
	rows_drop_oldest(state->rows);
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_fit_serialize)
{
	const Rows *rows = state_argument(fcinfo)->rows;
	StateFile *state_file = state_file_begin(rows_size(rows));
	ByteBuffer bytes;

	if (state_file != NULL)
	{
		rows_write_pieces(rows, state_file_add, state_file);
		return state_file_end(state_file);
	}
	bytes = rows_write(rows, VARHDRSZ);
	SET_VARSIZE(bytes.data, bytes.length);
	PG_RETURN_POINTER(bytes.data);
}

/* Its result goes straight to the combine function, which reads the bytes into its own state. */
SQL_FUNCTION(pool_fit_deserialize)
{
	Wire in = wire_from_bytea(PG_GETARG_DATUM(0), STATE_NAME);

	aggregate_context(fcinfo);
	PG_RETURN_POINTER(allocate_copy(&in, sizeof in));
}

static void
take_rows(void *context, Wire *in)
{
	FitState *state = context;

	state->rows = rows_read(state->rows, arena_of(GetMemoryChunkContext(state)), state->method,
							fit_memory_limit(), in);
}

static Datum
combine(FunctionCallInfo fcinfo, const Method *method)
{
	FitState *state = state_argument(fcinfo);
	Wire in;

	if (PG_ARGISNULL(1))
	{
		fcinfo->isnull = state == NULL;
		PG_RETURN_POINTER(state);
	}
	if (state == NULL)
		state = create_state(fcinfo, method);
	in = *(const Wire *) PG_GETARG_POINTER(1);
	if (is_state_file(&in))
		state_file_read(fcinfo, &in, take_rows, state);
	else
		take_rows(state, &in);
	PG_RETURN_POINTER(state);
}

#define AS_AGGREGATE(id, name)                                                                     \
	SQL_FUNCTION(pool_##name##_fit_add)                                                            \
	{                                                                                              \
		return add_row(fcinfo, &name##_method);                                                    \
	}                                                                                              \
	SQL_FUNCTION(pool_##name##_fit_combine)                                                        \
	{                                                                                              \
		return combine(fcinfo, &name##_method);                                                    \
	}
FOR_EACH_POOL(AS_AGGREGATE)

SQL_FUNCTION(pool_fit_final)
{
	const Rows *rows = state_argument(fcinfo)->rows;
	const Model *model = fit_rows(rows);
	FitSummary counts = rows_summary(rows);

	if (model == NULL)
		warn_about_rows(&counts);
	return fit_result(fcinfo, model);
}
