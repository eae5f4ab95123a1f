#include "pg/jobs/fitter.h"

#include "fit/fit.h"
#include "pg/fits/emos.h"
#include "pg/fits/support.h"

static const void *
parse_for_pool(const Json *json, const Method *method)
{
	FitOptions options = options_parse(json, method);

	return allocate_copy(&options, sizeof options);
}

static void *
create_for_pool(Arena *arena, const void *options)
{
	return rows_create(arena, options, fit_memory_limit());
}

static void
add_to_pool(void *rows, const NullableDatum *inputs, NullableDatum y, NullableDatum case_weight)
{
	const Dist *components[MAX_COMPONENTS];
	int count;

	if (inputs->isnull || y.isnull || case_weight.isnull)
	{
		rows_skip(rows);
		return;
	}
	count = read_components(inputs->value, components);
	rows_add(rows, components, count, require("y", DatumGetFloat8(y.value), DOMAIN_FINITE),
			 require("case_weight", DatumGetFloat8(case_weight.value), DOMAIN_NON_NEGATIVE));
}

static Model *
fit_pool(void *rows)
{
	return fit_rows(rows);
}

static const Fitter pool_fitter = {
	.inputs = &component_inputs,
	.parse = parse_for_pool,
	.create = create_for_pool,
	.add = add_to_pool,
	.fit = fit_pool,
	.no_model = "no row has an outcome that its components could have produced",
};

static const void *
parse_for_emos(const Json *json, const Method *method)
{
	EmosOptions options = emos_options_parse(json);

	return allocate_copy(&options, sizeof options);
}

static void *
create_for_emos(Arena *arena, const void *options)
{
	return emos_cases_create(arena, options, fit_memory_limit());
}

static void
add_to_emos(void *cases, const NullableDatum *inputs, NullableDatum y, NullableDatum case_weight)
{
	emos_add_row(cases, inputs, y, case_weight);
}

static Model *
fit_emos(void *cases)
{
	return emos_fit(cases);
}

static const Fitter emos_fitter = {
	.inputs = &predictor_inputs,
	.parse = parse_for_emos,
	.create = create_for_emos,
	.add = add_to_emos,
	.fit = fit_emos,
	.no_model = "no row has an outcome and all of its predictors",
};

static const Fitter *
fitter_of(const Method *method)
{
	return is_pool(method) ? &pool_fitter : method == &emos_method ? &emos_fitter : NULL;
}

static bool
has_fitter(const Method *method)
{
	return fitter_of(method) != NULL;
}

const SourceInputs *
inputs_of_method(const char *name)
{
	for (int id = 0; id < n_methods; id++)
		if (has_fitter(methods[id]) && strcmp(methods[id]->name, name) == 0)
			return fitter_of(methods[id])->inputs;
	return NULL;
}

JobFit
job_fit(const Job *job)
{
	const Method *method = method_among(job->method, has_fitter);
	const Fitter *fitter = fitter_of(method);

	return (JobFit){fitter, fitter->parse(json_from_datum(job->options, "options"), method)};
}
