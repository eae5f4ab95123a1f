#include "fit/compare/compare.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "fit/compare/candidates.h"
#include "fit/fit.h"

#define DEFAULT_FOLDS 5

/* Positions in the ordered cases. */
typedef struct Fold
{
	int64_t start;
	int64_t end;
} Fold;

/* The loops hand their bodies to in_scratch, so their counters are here too. */
typedef struct Backtest
{
	const Cases *cases;
	InScratch in_scratch;
	const Case **ordered;
	size_t reserved_bytes; /* of the memory limit, besides the cases' own */
	CaseTraits traits;
	bool *usable; /* by position */

	Fold *folds; /* those that have cases to learn from */
	int64_t n_scored;
	int64_t *cluster_of; /* by position, for the cases that are scored */
	int64_t *cluster_sizes;
	int64_t n_clusters;

	const Candidate *candidate;
	Standing *standing;
	Tally *tally;
	const Fold *fold;
	Rows *rows;
	const Model *model;
	int64_t position;
} Backtest;

int
compare_folds(const Json *options)
{
	const Json *folds;

	if (options == NULL || options->kind == JSON_NULL)
		return DEFAULT_FOLDS;
	if (options->kind != JSON_OBJECT)
		fail(FAIL_INVALID_PARAMETER, "options must be a JSON object, not %s",
			 json_kind_name(options->kind));
	for (int i = 0; i < options->count; i++)
		if (strcmp(options->items[i].key, "folds") != 0)
			fail_with(FAIL_INVALID_PARAMETER, NULL, "The only valid option is \"folds\".",
					  "unknown option \"%s\" of pool_compare", options->items[i].key);

	folds = json_member(options, "folds");
	if (folds == NULL || folds->kind == JSON_NULL)
		return DEFAULT_FOLDS;
	if (folds->kind != JSON_NUMBER || folds->number != floor(folds->number) || folds->number < 2 ||
		folds->number > INT_MAX)
		fail(FAIL_INVALID_PARAMETER, "option \"folds\" must be a whole number from 2 to %d, not %s",
			 INT_MAX,
			 folds->kind == JSON_NUMBER ? number_text(folds->number) : json_kind_name(folds->kind));
	return (int) folds->number;
}

static void *
reserve(Backtest *test, size_t bytes)
{
	test->reserved_bytes += bytes;
	cases_spare_memory(test->cases, test->reserved_bytes);
	return allocate_zeros(bytes);
}

static void
add_case_to_rows(void *argument)
{
	Backtest *test = argument;
	const Case *item = test->ordered[test->position];

	rows_add(test->rows, item->components, item->count, item->y, 1);
}

/* Rows are added from short-lived arenas, so they are kept in that of the cases. */
static void
begin_rows(Backtest *test, const FitOptions *options)
{
	test->rows = rows_create(test->cases->arena, options,
							 cases_spare_memory(test->cases, test->reserved_bytes));
}

static const Model *
finish_rows(Backtest *test)
{
	Model *model = fit_rows(test->rows);

	rows_release(test->rows);
	return model;
}

/* A fit with nothing to estimate checks the names and lengths, and lists the components. */
static const Model *
list_components(Backtest *test)
{
	FitOptions options = options_parse(NULL, &tlp_method);

	options.weighting = WEIGHTS_EQUAL;
	begin_rows(test, &options);
	for (test->position = 0; test->position < test->cases->count; test->position++)
		test->in_scratch(add_case_to_rows, test);
	return finish_rows(test);
}

static void
note_traits(void *argument)
{
	Backtest *test = argument;

	test->usable[test->position] = case_traits_add(&test->traits, test->ordered[test->position]);
}

/* The times alone decide the cuts: a time goes to the fold in which its first case falls. */
static void
cut_folds(Backtest *test, int folds)
{
	int64_t n = test->cases->count;
	int64_t earliest_known = INT64_MAX; /* among the usable cases before the fold */

	test->folds = reserve(test, (folds < n ? folds : n) * sizeof(Fold));
	for (int64_t start = 0, end = 0; start < n; start = end)
	{
		if (start > 0 && earliest_known <= test->ordered[start]->issued)
			test->folds[test->n_scored++].start = start;
		do
		{
			check_interrupts_at(end);
			if (test->usable[end] && test->ordered[end]->known < earliest_known)
				earliest_known = test->ordered[end]->known;
			end++;
		} while (end < n && (end * folds / n == start * folds / n ||
							 test->ordered[end]->issued == test->ordered[end - 1]->issued));
		if (test->n_scored > 0)
			test->folds[test->n_scored - 1].end = end;
	}
}

/* Once a fold has cases to learn from, so have all after it. */
static void
find_clusters(Backtest *test)
{
	int64_t n = test->cases->count;
	const Case *last = NULL;

	test->cluster_of = reserve(test, n * sizeof(int64_t));
	test->cluster_sizes = reserve(test, n * sizeof(int64_t));
	for (int64_t i = test->n_scored > 0 ? test->folds[0].start : n; i < n; i++)
	{
		check_interrupts_at(i);
		if (!test->usable[i])
			continue;
		if (last == NULL || test->ordered[i]->issued != last->issued)
			test->n_clusters++;
		last = test->ordered[i];
		test->cluster_of[i] = test->n_clusters - 1;
		test->cluster_sizes[test->n_clusters - 1]++;
	}
}

static const Model *
fit_before_fold(Backtest *test)
{
	const Method *method = test->candidate->method;
	FitOptions options = options_parse(json_parse(test->candidate->options, "options"), method);
	int64_t start_time = test->ordered[test->fold->start]->issued;
	const Model *model;

	begin_rows(test, &options);
	for (test->position = 0; test->position < test->fold->start; test->position++)
		if (test->usable[test->position] && test->ordered[test->position]->known <= start_time)
			test->in_scratch(add_case_to_rows, test);
	model = finish_rows(test);
	if (model != NULL && model->summary.n_parameters > test->standing->n_parameters)
		test->standing->n_parameters = model->summary.n_parameters;
	return model;
}

static void
score_case(void *argument)
{
	Backtest *test = argument;
	const Case *item = test->ordered[test->position];
	Forecast forecast;

	forecast_open(&forecast, candidate_forecast(test->candidate, test->model, &test->traits, item));
	test->standing->cluster_scores[test->cluster_of[test->position]] +=
		evaluation_add_scores(test->tally, &forecast, item->y);
}

static void
score_fold(void *argument)
{
	Backtest *test = argument;

	test->model = test->candidate->kind == CANDIDATE_FITTED ? fit_before_fold(test) : NULL;
	for (test->position = test->fold->start; test->position < test->fold->end; test->position++)
		if (test->usable[test->position])
			test->in_scratch(score_case, test);
}

static void
try_candidate(Backtest *test, const Candidate *candidate, Standing *standing)
{
	standing->method = candidate->method;
	standing->options = candidate->options;
	standing->cluster_scores = reserve(test, test->n_clusters * sizeof(double));

	test->candidate = candidate;
	test->standing = standing;
	test->tally = tally_create(NULL, TALLY_EVALUATION, 1, NULL);
	for (test->fold = test->folds; test->fold < test->folds + test->n_scored; test->fold++)
		test->in_scratch(score_fold, test);
	standing->evaluation = evaluation_result(test->tally);
}

Comparison
compare_pools(const Cases *cases, int folds, InScratch in_scratch)
{
	Backtest test = {cases, in_scratch, cases_in_order(cases)};
	const Model *all = list_components(&test);
	Comparison result = {.n_impossible = cases->count};
	const Candidate *candidates;

	if (all == NULL)
		return result;
	test.traits = case_traits_begin(all);
	test.usable = reserve(&test, cases->count * sizeof(bool));
	for (test.position = 0; test.position < cases->count; test.position++)
	{
		in_scratch(note_traits, &test);
		result.n_impossible -= test.usable[test.position];
	}

	cut_folds(&test, folds);
	find_clusters(&test);
	if (test.n_clusters == 0)
		return result;

	candidates = list_candidates(&test.traits, &result.count);
	result.standings = allocate_zeros(result.count * sizeof(Standing));
	for (int i = 0; i < result.count; i++)
		try_candidate(&test, &candidates[i], &result.standings[i]);
	rank_standings(result.standings, result.count, test.cluster_sizes, test.n_clusters);
	return result;
}
