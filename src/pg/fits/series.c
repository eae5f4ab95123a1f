/* ma_fit, garch_fit and the window function series_predict. */
#include "pg/fits/support.h"

#include "windowapi.h"

#include "base/queue.h"
#include "methods/series/fit.h"
#include "methods/series/predict.h"
#include "pg/models/model_value.h"
#include "pg/fits/options_argument.h"

typedef struct SeriesState
{
	SeriesOptions options;
	SeenOptions seen;
	Queue values;
	int64_t n_skipped;
} SeriesState;

static Datum
add_value(FunctionCallInfo fcinfo, const Method *method)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	bool first = PG_ARGISNULL(0);
	SeriesState *state =
		first ? allocate_in(arena, sizeof(SeriesState)) : (SeriesState *) PG_GETARG_POINTER(0);
	const Json *json;

	if (first)
		*state = (SeriesState){.values = queue_make(arena, sizeof(double), fit_memory_limit())};

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	if ((first || !PG_ARGISNULL(1)) && options_are_new(fcinfo, 2, arena, &state->seen, &json))
	{
		SeriesOptions options = series_options_parse(json, method);

		if (state->values.count == 0)
			state->options = options;
		series_options_require_same(&state->options, &options);
	}

	if (PG_ARGISNULL(1))
		state->n_skipped++;
	else
		*(double *) queue_push(&state->values) = number_argument(fcinfo, 1, "r", DOMAIN_FINITE);
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_ma_fit_step)
{
	return add_value(fcinfo, &ma_method);
}

SQL_FUNCTION(pool_garch_fit_step)
{
	return add_value(fcinfo, &garch_method);
}

SQL_FUNCTION(pool_series_fit_final)
{
	const SeriesState *state = (const SeriesState *) PG_GETARG_POINTER(0);
	Model *model;

	if (state->values.count == 0)
		PG_RETURN_NULL();
	model = series_fit(queue_at(&state->values, 0), state->values.count, &state->options);
	model->summary.n_skipped = state->n_skipped;
	return fit_result(fcinfo, model);
}

/* How far one partition's recursion has come. It starts as zeros, which match no model. */
typedef struct SeriesProgress
{
	SeriesForecaster forecaster;
	int64 n_observed;
} SeriesProgress;

static double
value_or_nan(Datum r, bool is_null)
{
	return is_null ? NAN : require("r", DatumGetFloat8(r), DOMAIN_FINITE);
}

/* Observes the rows before the current one that the recursion has not met. */
static void
catch_up(SeriesProgress *progress, WindowObject window)
{
	for (; progress->n_observed < WinGetCurrentPosition(window); progress->n_observed++)
	{
		bool is_null;
		Datum r;

		check_interrupts();
		require_at_most("rows in a series", progress->n_observed, PG_INT32_MAX);
		r = WinGetFuncArgInPartition(window, 1, (int) progress->n_observed, WINDOW_SEEK_HEAD, false,
									 &is_null, NULL);
		series_observe(&progress->forecaster, value_or_nan(r, is_null));
	}
}

/* A row's model runs over all the rows before it, so a new model starts again from the first. */
SQL_FUNCTION(pool_series_predict)
{
	WindowObject window = PG_WINDOW_OBJECT();
	SeriesProgress *progress = WinGetPartitionLocalMemory(window, sizeof(SeriesProgress));
	bool is_null;
	Datum argument = WinGetFuncArgCurrent(window, 0, &is_null);
	SeriesForecaster fresh;
	Dist *forecast;

	if (is_null)
		PG_RETURN_NULL();
	fresh = series_forecaster(model_cached(fcinfo->flinfo, argument, "series_predict"));
	if (!same_recursion(&progress->forecaster, &fresh))
		*progress = (SeriesProgress){fresh};
	catch_up(progress, window);
	forecast = series_forecast(&progress->forecaster);

	argument = WinGetFuncArgCurrent(window, 1, &is_null);
	series_observe(&progress->forecaster, value_or_nan(argument, is_null));
	progress->n_observed++;
	return dist_datum(forecast);
}
