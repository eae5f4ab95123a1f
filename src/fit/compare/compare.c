#include "fit/compare/compare.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "fit/compare/candidates.h"
#include "fit/compare/folds.h"
#include "fit/fit.h"

#define DEFAULT_FOLDS 5

static const char *const schemes[] = {"backtest", "cross_validation", NULL};

/* The loops hand their bodies to in_scratch, so their counters are here too. */
typedef struct Backtest
{
	const Cases *cases;
	const CompareOptions *options;
	InScratch in_scratch;
	const Case **ordered;
	size_t reserved_bytes; /* of the memory limit, besides the cases' own */
	CaseTraits traits;
	bool *usable; /* by position */

	Folds folds;
	Clusters clusters;
	int64_t *cluster_of; /* by position, for the cases that are scored */

	const Candidate *candidate;
	Standing *standing;
	Tally *tally;
	const Fold *fold;
	Rows *rows;
	bool *learnt; /* by position: the case is among the rows */
	const Model *model;
	int64_t position;
} Backtest;

CompareOptions
compare_options(const Json *json)
{
	static const char *const keys[] = {"folds", "score", "scheme", NULL};
	static const char *const scores[] = {"log", "crps", NULL};
	const Json *folds = option(json, "folds");

	options_check_keys(json, "pool_compare", keys);
	if (folds != NULL && (folds->kind != JSON_NUMBER || folds->number != floor(folds->number) ||
						  folds->number < 2 || folds->number > INT_MAX))
		fail(FAIL_INVALID_PARAMETER, "option \"folds\" must be a whole number from 2 to %d, not %s",
			 INT_MAX,
			 folds->kind == JSON_NUMBER ? number_text(folds->number) : json_kind_name(folds->kind));
	return (CompareOptions){folds != NULL ? (int) folds->number : DEFAULT_FOLDS,
							option_choice(json, "score", scores) == 1,
							option_choice(json, "scheme", schemes) == 1};
}

bool
asks_for_cross_validation(const Json *json)
{
	const Json *scheme = option(json, "scheme");

	return scheme != NULL && scheme->kind == JSON_STRING && strcmp(scheme->string, schemes[1]) == 0;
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
begin_rows(Backtest *test, const Method *method, const char *json)
{
	FitOptions options = options_parse(json_parse(json, "options"), method);

	if (test->rows != NULL)
		rows_release(test->rows);
	test->rows = rows_create(test->cases->arena, &options,
							 cases_spare_memory(test->cases, test->reserved_bytes));
	memset(test->learnt, 0, test->cases->count * sizeof(bool));
}

/* Adds what a fold is forecast from, or every case if it is NULL, to the rows so far, and fits. */
static const Model *
learn(Backtest *test, const Fold *fold)
{
	for (test->position = 0; test->position < test->cases->count; test->position++)
	{
		check_interrupts_at(test->position);
		if (test->learnt[test->position] ||
			(fold != NULL && !fold_learns_from(&test->folds, fold, test->position)))
			continue;
		test->learnt[test->position] = true;
		test->in_scratch(add_case_to_rows, test);
	}
	return fit_rows(test->rows);
}

static void
note_traits(void *argument)
{
	Backtest *test = argument;

	test->usable[test->position] =
		case_traits_add(&test->traits, test->ordered[test->position], test->options->by_crps);
}

/* Whether the case has a name that has not been met. With `mark`, it then has been. */
static bool
meet_names(const Backtest *test, int64_t position, bool *met, bool mark)
{
	const Case *item = test->ordered[position];
	bool is_new = false;

	check_interrupts_at(position);
	for (int i = 0; i < item->count; i++)
	{
		int place = place_of_component(&test->traits, item, i);

		if (place == NO_COMPONENT)
			continue;
		is_new |= !met[place];
		met[place] |= mark;
	}
	return is_new;
}

/* Whether a name joins after the first time, so that more may, or a fold has one that its fit has
 * not seen. */
static bool
has_newcomers(const Backtest *test)
{
	const Folds *folds = &test->folds;
	size_t bytes = test->traits.all->n_components * sizeof(bool);
	bool *met = allocate_zeros(bytes);

	for (int64_t i = 0; !folds->cross_validate && i < folds->n_cases; i++)
		if (meet_names(test, i, met, true) && test->ordered[i]->issued > test->ordered[0]->issued)
			return true;
	for (const Fold *fold = folds->folds; fold < folds->folds + folds->count; fold++)
	{
		memset(met, 0, bytes);
		for (int64_t i = 0; i < folds->n_cases; i++)
			if (fold_learns_from(folds, fold, i) && test->usable[i])
				meet_names(test, i, met, true);
		for (int64_t i = fold->start; i < fold->end; i++)
			if (test->usable[i] && meet_names(test, i, met, false))
				return true;
	}
	return false;
}

/* Once a fold has cases to learn from, so have all after it. */
static void
find_clusters(Backtest *test)
{
	int64_t n = test->cases->count;
	Clusters *clusters = &test->clusters;
	const Case *last = NULL;

	test->cluster_of = reserve(test, n * sizeof(int64_t));
	clusters->sizes = reserve(test, n * sizeof(int64_t));
	for (int64_t i = test->folds.count > 0 ? test->folds.folds[0].start : n; i < n; i++)
	{
		check_interrupts_at(i);
		if (!test->usable[i])
			continue;
		if (last == NULL || test->ordered[i]->issued != last->issued || test->folds.is_timeless)
			clusters->count++;
		last = test->ordered[i];
		test->cluster_of[i] = clusters->count - 1;
		clusters->sizes[clusters->count - 1]++;
	}
}

static void
score_case(void *argument)
{
	Backtest *test = argument;
	const Case *item = test->ordered[test->position];
	int64_t cluster = test->cluster_of[test->position];
	Forecast forecast;
	CaseScores scores;

	forecast_open(&forecast, candidate_forecast(test->candidate, test->model, &test->traits, item));
	scores = evaluation_add_scores(test->tally, &forecast, item->y);
	test->standing->cluster_merits[MERIT_LOG][cluster] += scores.log_score;
	test->standing->cluster_merits[MERIT_CRPS][cluster] -= scores.crps;
}

/* A backtest's rows only grow from fold to fold. */
static const Model *
fit_candidate(Backtest *test, const Fold *fold)
{
	const Model *model;

	if (test->folds.cross_validate ? fold != NULL : fold == test->folds.folds)
		begin_rows(test, test->candidate->method, test->candidate->options);
	model = learn(test, fold);
	if (model != NULL && model->summary.n_parameters > test->standing->n_parameters)
		test->standing->n_parameters = model->summary.n_parameters;
	return model;
}

static void
score_fold(void *argument)
{
	Backtest *test = argument;

	test->model =
		test->candidate->kind == CANDIDATE_FITTED ? fit_candidate(test, test->fold) : NULL;
	for (test->position = test->fold->start; test->position < test->fold->end; test->position++)
		if (test->usable[test->position])
			test->in_scratch(score_case, test);
}

/* This is the fit that a job would deploy. */
static void
fit_all_cases(void *argument)
{
	Backtest *test = argument;
	const Model *model = fit_candidate(test, NULL);

	test->standing->converges = model != NULL && model->summary.converged;
}

static void
try_candidate(Backtest *test, const Candidate *candidate, Standing *standing)
{
	*standing = (Standing){candidate->method, candidate->options,
						   .is_equal_pool = candidate->kind == CANDIDATE_EQUAL_POOL,
						   .is_cautious = candidate->is_cautious, .converges = true};
	for (int merit = 0; merit < MERIT_COUNT; merit++)
		standing->cluster_merits[merit] = reserve(test, test->clusters.count * sizeof(double));
	for (int i = 0; candidate->kind == CANDIDATE_COMPONENT && i < test->traits.all->n_components;
		 i++)
		standing->n_parameters += i != candidate->component && test->traits.n_present[i] > 0;

	test->candidate = candidate;
	test->standing = standing;
	test->tally = tally_create(NULL, TALLY_EVALUATION, 1, NULL);
	for (test->fold = test->folds.folds; test->fold < test->folds.folds + test->folds.count;
		 test->fold++)
		test->in_scratch(score_fold, test);
	if (candidate->kind == CANDIDATE_FITTED)
		test->in_scratch(fit_all_cases, test);
	standing->evaluation = evaluation_result(test->tally);
}

static void
try_candidates(Backtest *test, Comparison *result)
{
	const Candidate *candidates;

	test->traits.has_newcomers = test->traits.all->names != NULL && has_newcomers(test);
	test->clusters.has_newcomers = test->traits.has_newcomers;
	candidates = list_candidates(&test->traits, test->options->by_crps, &result->count);
	result->standings = allocate(result->count * sizeof(Standing));
	for (int i = 0; i < result->count; i++)
		try_candidate(test, &candidates[i], &result->standings[i]);
	rank_standings(result->standings, result->count,
				   test->options->by_crps ? MERIT_CRPS : MERIT_LOG, &test->clusters);
}

Comparison
compare_pools(const Cases *cases, const CompareOptions *options, InScratch in_scratch)
{
	Backtest test = {cases, options, in_scratch, cases_in_order(cases)};
	Comparison result = {.n_impossible = cases->count};

	/* A fit with nothing to estimate checks the names and lengths, and lists the components. */
	test.learnt = reserve(&test, cases->count * sizeof(bool));
	begin_rows(&test, &tlp_method, "{\"weights\": \"equal\", \"unseen\": \"ignore\"}");
	test.traits = case_traits_begin(learn(&test, NULL));

	test.usable = reserve(&test, cases->count * sizeof(bool));
	for (test.position = 0; test.position < cases->count; test.position++)
	{
		in_scratch(note_traits, &test);
		result.n_impossible -= test.usable[test.position];
	}
	test.folds =
		folds_cut(test.ordered, test.usable, cases->count, options->folds, options->cross_validate);
	find_clusters(&test);
	if (test.clusters.count > 0)
		try_candidates(&test, &result);
	rows_release(test.rows);
	return result;
}
