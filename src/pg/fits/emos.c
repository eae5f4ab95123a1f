/* emos_fit, whose one state serves plain, parallel and moving aggregation, and emos_predict. */
#include "pg/fits/emos.h"

#include "pg/fits/options_argument.h"
#include "pg/fits/support.h"
#include "pg/models/model_value.h"

typedef struct EmosState
{
	EmosCases *cases;
	SeenOptions seen;
} EmosState;

/* False if one is NULL. A NULL array for the scale is an empty one. */
static bool
read_predictors(const NullableDatum *inputs, Predictors *predictors)
{
	*predictors = (Predictors){0};
	if (inputs[EQUATION_LOCATION].isnull)
		return false;
	for (int i = 0; i < 2 && !inputs[i].isnull; i++)
	{
		predictors->values[i] =
			numbers_in_place(inputs[i].value, equation_forms[i].name, &predictors->counts[i]);
		if (predictors->values[i] == NULL)
			return false;
	}
	return true;
}

/* False for a row that is skipped. */
static bool
read_row(const NullableDatum *inputs, NullableDatum y, NullableDatum case_weight,
		 Predictors *predictors)
{
	return !y.isnull && !case_weight.isnull &&
		   require("case_weight", DatumGetFloat8(case_weight.value), DOMAIN_NON_NEGATIVE) > 0 &&
		   read_predictors(inputs, predictors);
}

void
emos_add_row(EmosCases *cases, const NullableDatum *inputs, NullableDatum y,
			 NullableDatum case_weight)
{
	Predictors predictors;

	if (read_row(inputs, y, case_weight, &predictors))
		emos_cases_add(cases, &predictors, DatumGetFloat8(y.value),
					   DatumGetFloat8(case_weight.value));
	else
		cases->n_skipped++;
}

/* The arguments are (state, location, scale, y [, [case_weight,] options]). */
static NullableDatum
case_weight_argument(FunctionCallInfo fcinfo)
{
	return PG_NARGS() == 6 ? fcinfo->args[4] : (NullableDatum){Float8GetDatum(1)};
}

static bool
uses_row(FunctionCallInfo fcinfo, Predictors *predictors)
{
	return read_row(&fcinfo->args[1], fcinfo->args[3], case_weight_argument(fcinfo), predictors);
}

static EmosState *
emos_fit_create(Arena *arena)
{
	EmosOptions defaults = emos_options_parse(NULL);
	EmosState state = {emos_cases_create(arena, &defaults, fit_memory_limit())};

	return allocate_copy_in(arena, &state, sizeof state);
}

static EmosState *
emos_fit_from_wire(Wire *in)
{
	return allocate_copy(&(EmosState){emos_cases_from_wire(in, NULL, fit_memory_limit())},
						 sizeof(EmosState));
}

#define emos_fit_merge(state, other) emos_cases_merge((state)->cases, (other)->cases)
#define emos_fit_to_wire(out, state) emos_cases_to_wire(out, (state)->cases)
PARALLEL_STATE_FUNCTIONS(EmosState, emos_fit)

SQL_FUNCTION(pool_emos_fit_step)
{
	EmosState *state = STATE_TO_UPDATE(emos_fit);
	Predictors predictors;
	bool used = uses_row(fcinfo, &predictors);
	const Json *json;

	/* A skipped row may have other options, as the unmatched row of an outer join has. */
	if ((used || PG_ARGISNULL(0)) &&
		options_are_new(fcinfo, Max(PG_NARGS() - 1, 4), state->cases->queue.arena, &state->seen,
						&json))
	{
		EmosOptions options = emos_options_parse(json);

		emos_cases_use_options(state->cases, &options);
	}

	if (used)
		emos_cases_add(state->cases, &predictors, PG_GETARG_FLOAT8(3),
					   DatumGetFloat8(case_weight_argument(fcinfo).value));
	else
		state->cases->n_skipped++;
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_emos_fit_drop)
{
	EmosState *state = (EmosState *) PG_GETARG_POINTER(0);
	Predictors predictors;

	if (uses_row(fcinfo, &predictors))
		queue_drop_oldest(&state->cases->queue);
	else
		state->cases->n_skipped--;
	PG_RETURN_POINTER(state);
}

SQL_FUNCTION(pool_emos_fit_final)
{
	return fit_result(fcinfo, emos_fit(((const EmosState *) PG_GETARG_POINTER(0))->cases));
}

SQL_FUNCTION(pool_emos_predict)
{
	const Model *model;
	Predictors predictors;

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	model = model_argument(fcinfo, 0, "emos_predict");
	if (!read_predictors(&fcinfo->args[1], &predictors) ||
		(PG_ARGISNULL(2) && model_find(model, PARAMETER_SCALE_SLOPE, 0) != NULL))
		PG_RETURN_NULL();
	return dist_result(fcinfo, emos_predict(model, &predictors));
}
