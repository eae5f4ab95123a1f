/* dress_fit, as a plain and as a moving aggregate, and dress_predict. */
#include "pg/fits/support.h"

#include "methods/dress/dress.h"
#include "methods/dress/moving_regression.h"
#include "pg/models/model_value.h"

typedef struct MovingDress
{
	MovingRegression regression;
	int64_t n_skipped;
} MovingDress;

static Dress *
dress_state(FunctionCallInfo fcinfo)
{
	MemoryContext context = aggregate_context(fcinfo);

	return PG_ARGISNULL(0) ? MemoryContextAllocZero(context, sizeof(Dress))
						   : (Dress *) PG_GETARG_POINTER(0);
}

SQL_FUNCTION(pool_dress_fit_step)
{
	Dress *dress = dress_state(fcinfo);

	if (row_has_null(fcinfo, 2))
		dress->n_skipped++;
	else
		regression_add(&dress->regression, number_argument(fcinfo, 1, "x", DOMAIN_FINITE),
					   number_argument(fcinfo, 2, "y", DOMAIN_FINITE), 1);
	PG_RETURN_POINTER(dress);
}

SQL_FUNCTION(pool_dress_fit_combine)
{
	Dress *dress = dress_state(fcinfo);

	if (!PG_ARGISNULL(1))
		dress_merge(dress, (const Dress *) PG_GETARG_POINTER(1));
	PG_RETURN_POINTER(dress);
}

/* Only processes of one server exchange these bytes, so they are the structure's own. */
SQL_FUNCTION(pool_dress_fit_serialize)
{
	ByteBuffer out = {0};

	dress_to_wire(&out, (const Dress *) PG_GETARG_POINTER(0));
	return varlena_datum(&out);
}

SQL_FUNCTION(pool_dress_fit_deserialize)
{
	Wire in = wire_from_bytea(PG_GETARG_DATUM(0), "dress_fit state");

	PG_RETURN_POINTER(dress_from_wire(&in));
}

SQL_FUNCTION(pool_dress_fit_final)
{
	return fit_result(fcinfo, dress_model((const Dress *) PG_GETARG_POINTER(0)));
}

SQL_FUNCTION(pool_dress_fit_moving_step)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	MovingDress *moving;

	if (PG_ARGISNULL(0))
	{
		moving = allocate_in(arena, sizeof(MovingDress));
		*moving = (MovingDress){moving_regression_make(arena, fit_memory_limit())};
	}
	else
		moving = (MovingDress *) PG_GETARG_POINTER(0);

	if (row_has_null(fcinfo, 2))
		moving->n_skipped++;
	else
		moving_regression_add(&moving->regression, number_argument(fcinfo, 1, "x", DOMAIN_FINITE),
							  number_argument(fcinfo, 2, "y", DOMAIN_FINITE));
	PG_RETURN_POINTER(moving);
}

SQL_FUNCTION(pool_dress_fit_moving_drop)
{
	MovingDress *moving = (MovingDress *) PG_GETARG_POINTER(0);

	if (row_has_null(fcinfo, 2))
		moving->n_skipped--;
	else
		moving_regression_drop_oldest(&moving->regression);
	PG_RETURN_POINTER(moving);
}

SQL_FUNCTION(pool_dress_fit_moving_final)
{
	const MovingDress *moving = (const MovingDress *) PG_GETARG_POINTER(0);
	Dress dress = {moving_regression_total(&moving->regression), moving->n_skipped};

	return fit_result(fcinfo, dress_model(&dress));
}

SQL_FUNCTION(pool_dress_predict)
{
	const Model *model = model_argument(fcinfo, 0, "dress_predict");

	return dist_datum(
		dress_predict(model, NO_COMPONENT, number_argument(fcinfo, 1, "x", DOMAIN_FINITE)));
}
