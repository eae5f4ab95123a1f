/* Small fits of every method, from which the seeds are made and on which options are tried. */
#include "methods/bma/bma.h"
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

/* In some rows the first is absent. */
const Dist **
sample_components(int row, int count, const char *const *names)
{
	const Dist **components = allocate_zeros(count * sizeof(Dist *));

	for (int i = row % 5 == 4; i < count; i++)
	{
		components[i] = dist_make_normal(sample_member(row, i), 1 + i);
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
		rows_add(rows, sample_components(row, SAMPLE_COMPONENTS, fit->named ? sample_names : NULL),
				 SAMPLE_COMPONENTS, sample_outcome(row), 1 + row % 2);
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
