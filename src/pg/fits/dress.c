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

PARALLEL_STATE_FUNCTIONS(Dress, dress_fit)

SQL_FUNCTION(pool_dress_fit_step)
{
	Dress *dress = STATE_TO_UPDATE(dress_fit);

	if (row_has_null(fcinfo, 2))
		dress->n_skipped++;
	else
		regression_add(&dress->regression, number_argument(fcinfo, 1, "x", DOMAIN_FINITE),
					   number_argument(fcinfo, 2, "y", DOMAIN_FINITE), 1);
	PG_RETURN_POINTER(dress);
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
