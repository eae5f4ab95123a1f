/* Small fits of every method, from which the seeds are made and on which options are tried. */
#include "methods/bma/bma.h"
#include "methods/emos/emos.h"
#include "fit/fit.h"
#include "fuzz.h"

static const SampleFit fits[] = {
	{&tlp_method, "{}"},
	{&tlp_method, "{\"weights\": [1, 2, 0]}"},
	{&tlp_method, "{\"groups\": {\"a\": \"x\", \"b\": \"x\"}, \"shrinkage\": 2}", true},
	{&slp_method, "{\"spread\": \"per_component\", \"weights\": \"equal\"}"},
	{&slp_method, "{\"groups\": [1, 1, \"other\"]}"},
	{&blp_method, "{\"symmetric\": true, \"weights\": {\"a\": 1, \"b\": 0.5, \"c\": 2}}", true},
	{&blp_method, "{\"max_iterations\": 20, \"tolerance\": 1e-6}"},
	{&glp_method, "{\"link\": \"logit\"}", true},
	{&glp_method, "{\"link\": \"harmonic\"}"},
	{&tlp_method, "{\"weights\": \"skill\", \"score\": \"wis\"}", true},
	{&tlp_method, "{\"weights\": {\"b\": 1}, \"unseen\": \"ignore\"}", true},
	{&blp_method, "{\"weights\": \"hedged\", \"shape_shrinkage\": 1}", true},
	{&glp_method, "{\"groups\": \"all\", \"unseen\": \"typical\"}", true},
	{&glp_method, "{\"weights\": \"hedged\"}"},
	{&bma_method, "{\"groups\": \"all\"}"},
	{&bma_method, "{\"groups\": [1, 1, 2]}"},
	{&bma_method, "{\"spread\": \"per_component\"}"},
	{&log_pool_method, "{}"},
	{&log_pool_method, "{\"weights\": \"hedged\", \"shape_shrinkage\": 1}", true},
	{&emos_method, "{}"},
	{&emos_method, "{\"family\": \"logistic\", \"censored\": 0, \"score\": \"crps\"}"},
	{&emos_method, "{\"family\": \"student_t\", \"truncated\": -1, \"max_iterations\": 30}"},
	{&dress_method, "null"},
	{&ma_method, "{}"},
	{&garch_method, "{\"ma\": true}"},
	{&garch_method, "{\"innovations\": \"normal\"}"},
};

const char *const sample_names[SAMPLE_COMPONENTS] = {"a", "b", "c"};

const SampleFit *
sample_fit(int n)
{
	return n < COUNT_OF(fits) ? &fits[n] : NULL;
}

static const Dist *
sample_forecast(const Method *method, int row, int member)
{
	double x = sample_member(row, member);

	if (method != &log_pool_method)
		return dist_make_normal(x, 1 + member);
	return dist_make(FAMILY_CATEGORICAL,
					 (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(((double[]){0, 1, 2 + member % 2}), 3),
											  NUMBERS_ARG(((double[]){1, exp(x / 4), 1}), 3)});
}

/* In some rows the first is absent. */
double
sample_pool_outcome(const Method *method, int row)
{
	return method == &log_pool_method ? row % 3 == 1 : sample_outcome(row);
}

const Dist **
sample_components(const Method *method, int row, int count, const char *const *names)
{
	const Dist **components = allocate_zeros(count * sizeof(Dist *));

	for (int i = row % 5 == 4; i < count; i++)
	{
		components[i] = sample_forecast(method, row, i);
		if (names != NULL)
			components[i] =
				dist_make(FAMILY_NAMED,
						  (DistArg[MAX_ARGUMENTS]){NAME_ARG(names[i]), DIST_ARG(components[i])});
	}
	return components;
}

Rows *
sample_rows(const SampleFit *fit)
{
	FitOptions options = options_parse(json_parse(fit->options, "options"), fit->method);
	Rows *rows = rows_create(NULL, &options, FUZZ_MEMORY_LIMIT);

	for (int row = 0; row < SAMPLE_ROWS; row++)
		rows_add(rows,
				 sample_components(fit->method, row, SAMPLE_COMPONENTS,
								   fit->named ? sample_names : NULL),
				 SAMPLE_COMPONENTS, sample_pool_outcome(fit->method, row), 1 + row % 2);
	return rows;
}

BmaCases *
sample_bma_cases(const SampleFit *fit)
{
	FitOptions options = options_parse(json_parse(fit->options, "options"), &bma_method);
	BmaCases *cases = bma_cases_create(NULL, &options, FUZZ_MEMORY_LIMIT);

	for (int row = 0; row < SAMPLE_ROWS; row++)
	{
		double members[SAMPLE_COMPONENTS] = {row % 5 == 4 ? NAN : sample_member(row, 0),
											 sample_member(row, 1), sample_member(row, 2)};

		bma_cases_add(cases, members, SAMPLE_COMPONENTS, sample_outcome(row), 1);
	}
	return cases;
}

EmosCases *
sample_emos_cases(const SampleFit *fit)
{
	EmosOptions options = emos_options_parse(json_parse(fit->options, "options"));
	EmosCases *cases = emos_cases_create(NULL, &options, FUZZ_MEMORY_LIMIT);

	for (int row = 0; row < SAMPLE_ROWS; row++)
	{
		double x[] = {sample_member(row, 0), sample_member(row, 1), row % 2};

		emos_cases_add(cases, &(Predictors){{x, x + 2}, {2, 1}}, fmax(sample_outcome(row), 0), 1);
	}
	return cases;
}
