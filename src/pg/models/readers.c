/* The SQL functions that read a model and predict from a pool. */
#include "pg/models/model_value.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"

#include "pg/models/unseen_names.h"
#include "pg/result_rows.h"

SQL_FUNCTION(pool_pool_predict)
{
	const Model *model = model_argument(fcinfo, 0, "pool_predict");
	const Dist *components[MAX_COMPONENTS];
	int count = read_components(PG_GETARG_DATUM(1), components);
	int n_unseen;
	Dist *pool = model_predict_counting(model, components, count, &n_unseen);

	if (n_unseen > 0)
		warn_about_unseen_names(fcinfo->flinfo, model, components, count, n_unseen);
	return dist_result(fcinfo, pool);
}

static TupleDesc
result_row_type(FunctionCallInfo fcinfo)
{
	TupleDesc row_type;

	if (get_call_result_type(fcinfo, NULL, &row_type) != TYPEFUNC_COMPOSITE)
		elog(ERROR, "return type must be a row type");
	return BlessTupleDesc(row_type);
}

static Datum
coefficient_row(TupleDesc row_type, const Model *model, const Coefficient *coefficient)
{
	bool shared = coefficient->component == NO_COMPONENT;
	Datum values[] = {
		CStringGetTextDatum(parameter_name(coefficient->parameter)),
		shared ? 0 : CStringGetTextDatum(model_component_text(model, coefficient->component)),
		Float8GetDatum(coefficient->estimate),
		Float8GetDatum(coefficient->std_error),
	};
	bool nulls[] = {false, shared, false, isnan(coefficient->std_error)};

	return HeapTupleGetDatum(heap_form_tuple(row_type, values, nulls));
}

SQL_FUNCTION(pool_pool_coef)
{
	FuncCallContext *calls;
	const Model *model;
	Datum row;

	if (SRF_IS_FIRSTCALL())
	{
		MemoryContext outer;

		calls = SRF_FIRSTCALL_INIT();
		outer = MemoryContextSwitchTo(calls->multi_call_memory_ctx);
		calls->user_fctx = model_from_datum(PG_GETARG_DATUM(0));
		calls->tuple_desc = result_row_type(fcinfo);
		MemoryContextSwitchTo(outer);
	}

	calls = SRF_PERCALL_SETUP();
	model = calls->user_fctx;
	if (calls->call_cntr >= (uint64) model->n_coefficients)
		SRF_RETURN_DONE(calls);
	row = coefficient_row(calls->tuple_desc, model, &model->coefficients[calls->call_cntr]);
	SRF_RETURN_NEXT(calls, row);
}

/* The coefficients of a parameter that the model must have. */
static const Coefficient *
coefficients_named(const Model *model, const char *name, int *count)
{
	ByteBuffer known = {0};

	for (int i = 0; i < model->n_coefficients; i += *count)
	{
		Parameter parameter = model->coefficients[i].parameter;
		const Coefficient *found = model_find_all(model, parameter, count);

		if (strcmp(name, parameter_name(parameter)) == 0)
			return found;
		buffer_format(&known, "%s%s", i > 0 ? ", " : "", parameter_name(parameter));
	}
	fail_with(FAIL_INVALID_PARAMETER, NULL, format_text("Its parameters are: %s.", known.data),
			  "this %s model has no parameter \"%s\"", model->method->name, name);
}

SQL_FUNCTION(pool_pool_weights)
{
	int count;
	const Coefficient *found =
		coefficients_named(model_argument(fcinfo, 0, NULL), "weight", &count);
	double *weights = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
		weights[i] = found[i].estimate;
	return numbers_datum(weights, count);
}

SQL_FUNCTION(pool_row_weights)
{
	const Model *model = model_argument(fcinfo, 0, "pool_predict");
	const Dist *components[MAX_COMPONENTS];
	double weights[MAX_COMPONENTS];
	int count = read_components(PG_GETARG_DATUM(1), components);
	int n_unseen;
	bool any = model_row_weights(model, components, count, weights, &n_unseen);

	if (n_unseen > 0)
		warn_about_unseen_names(fcinfo->flinfo, model, components, count, n_unseen);
	if (!any)
		PG_RETURN_NULL();
	return numbers_datum(weights, count);
}

/* Takes a component as pool_coef shows it. */
static int
component_from_text(const Model *model, const char *text)
{
	for (int i = 0; i < model->n_components; i++)
		if (strcmp(text, model_component_text(model, i)) == 0)
			return i;
	fail_with(FAIL_INVALID_PARAMETER, NULL, "pool_coef(model) lists the components.",
			  "this %s model has no component \"%s\"", model->method->name, text);
}

SQL_FUNCTION(pool_pool_param)
{
	const Model *model = model_argument(fcinfo, 0, NULL);
	const char *name = text_to_cstring(PG_GETARG_TEXT_PP(1));
	int count;
	const Coefficient *found = coefficients_named(model, name, &count);

	if (PG_NARGS() > 2)
	{
		int component = component_from_text(model, text_to_cstring(PG_GETARG_TEXT_PP(2)));

		if (found->component == NO_COMPONENT)
			PG_RETURN_FLOAT8(found->estimate);
		if (component >= count)
			fail_with(FAIL_INVALID_PARAMETER, NULL, "pool_coef(model) lists the coefficients.",
					  "parameter \"%s\" has no component %d", name, component + 1);
		PG_RETURN_FLOAT8(found[component].estimate);
	}
	if (count > 1)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  format_text("Read them all with pool_coef(model), or one with "
							  "pool_param(model, '%s', '%s').",
							  name, model_component_text(model, 0)),
				  "parameter \"%s\" has one value for each component", name);
	PG_RETURN_FLOAT8(found->estimate);
}

SQL_FUNCTION(pool_pool_summary)
{
	const Model *model = model_argument(fcinfo, 0, NULL);
	const FitSummary *summary = &model->summary;
	ResultRows result = result_rows(fcinfo, 1);

	ADD_ROW(&result, model->method->name, Max(model->n_components, 1), summary->n,
			summary->n_skipped, summary->n_impossible, summary->log_score, model_aic(model),
			model_bic(model), summary->iterations, summary->converged);
	return result_rows_datum(&result);
}
