/* Pairwise comparison of models on the tasks that each pair shares, as forecast hubs rank them. */
#include "check/tournament.h"

#include <math.h>
#include <string.h>

#include "base/sort.h"

/* Scores above this are scaled down, so that a sum of finite ones is finite. */
#define HUGE_SCORE 0x1p990

typedef struct Totals
{
	int n_models;
	double *complete; /* each model's sum over the tasks that all models did */
	double *shared;   /* [i * n_models + j]: that of i over the other tasks that j did too */
	bool *met;        /* whether there is any such task */
	bool any_complete;
} Totals;

/* The factor that makes the scores non-negative and summable. It cancels in every ratio. */
static double
common_factor(const Tournament *tournament)
{
	double least = 0;
	double most = 0;
	bool huge = false;

	for (int i = 0; i < tournament->count; i++)
	{
		double score = tournament->scores[i].score;

		least = score < least ? score : least;
		most = score > most ? score : most;
		huge |= fabs(score) > HUGE_SCORE && isfinite(score);
	}
	if (least < 0 && most > 0)
		fail_with(FAIL_DATA,
				  format_text("They range from %s to %s.", number_text(least), number_text(most)),
				  "Ratios suit a loss such as crps or wis. Compare log scores with score_test.",
				  "relative_skill needs scores that all have the same sign");
	return (least < 0 ? -1 : 1) * (huge ? 0x1p-32 : 1);
}

static int
compare_words(const void *a, const void *b)
{
	return strcmp((*(const Word *const *) a)->text, (*(const Word *const *) b)->text);
}

/* For each word's number, its place in byte order. */
static int *
places_by_name(const Dictionary *names)
{
	const Word **words = allocate(names->count * sizeof(Word *));
	int *places = allocate(names->count * sizeof(int));

	for (int i = 0; i < names->count; i++)
		words[i] = &names->words[i];
	merge_sort(words, names->count, sizeof(Word *), compare_words);
	for (int i = 0; i < names->count; i++)
		places[words[i] - names->words] = i;
	release(words);
	return places;
}

/*
 * A counting sort, after which the task in place t ends before ends[t]. Tasks and models both go by
 * name, so that the order of the rows changes no sum's rounding.
 */
static TaskScore *
scores_by_task(const Tournament *tournament, const int *model_places, int *ends)
{
	TaskScore *sorted = allocate(tournament->count * sizeof(TaskScore));
	const int *places = places_by_name(&tournament->tasks);
	double factor = common_factor(tournament);

	for (int i = 0; i < tournament->count; i++)
		ends[places[tournament->scores[i].task] + 1]++;
	for (int task = 1; task < tournament->tasks.count; task++)
		ends[task] += ends[task - 1];
	for (int i = 0; i < tournament->count; i++)
	{
		TaskScore score = tournament->scores[i];

		sorted[ends[places[score.task]]++] =
			(TaskScore){model_places[score.model], score.task, score.score * factor};
		check_interrupts_at(i);
	}
	return sorted;
}

/* A task that all models did costs one addition for each model; any other, one for each pair. */
static void
add_task(Totals *totals, const TaskScore *scores, int count)
{
	totals->any_complete |= count == totals->n_models;
	for (int i = 0; i < count; i++)
	{
		double score = scores[i].score;
		double *shared = &totals->shared[scores[i].model * totals->n_models];
		bool *met = &totals->met[scores[i].model * totals->n_models];

		if (count == totals->n_models)
		{
			totals->complete[scores[i].model] += score;
			continue;
		}
		for (int j = 0; j < count; j++)
			shared[scores[j].model] += score;

		/* A positive sum is proof enough that the pair met. */
		for (int j = 0; score == 0 && j < count; j++)
			met[scores[j].model] = true;
	}
}

static _Noreturn void
fail_repeated_task(const char *model, const char *task)
{
	fail_with(FAIL_DATA,
			  format_text("Model \"%s\" has more than one for task \"%s\".", model, task),
			  "Make the task name the whole case, as in ROW(location, date, horizon)::text.",
			  "relative_skill needs one score for each model and task");
}

/* Also counts each model's tasks. */
static Totals
total_scores(const Tournament *tournament, const int *model_places, Skill *skills)
{
	int m = tournament->models.count;
	Totals totals = {m, allocate_zeros(m * sizeof(double)), allocate_zeros(sizeof(double) * m * m),
					 allocate_zeros(sizeof(bool) * m * m)};
	int *ends = allocate_zeros((tournament->tasks.count + 1) * sizeof(int));
	int *seen_until = allocate_zeros(m * sizeof(int));
	TaskScore *sorted = scores_by_task(tournament, model_places, ends);

	for (int task = 0, first = 0; task < tournament->tasks.count; first = ends[task++])
	{
		for (int i = first; i < ends[task]; i++)
		{
			if (seen_until[sorted[i].model] == ends[task])
				fail_repeated_task(skills[sorted[i].model].model,
								   tournament->tasks.words[sorted[i].task].text);
			seen_until[sorted[i].model] = ends[task];
			skills[sorted[i].model].n++;
		}
		add_task(&totals, &sorted[first], ends[task] - first);
		check_interrupts();
	}
	release(sorted);
	return totals;
}

/* Two sums of zero are a draw. Logarithms are taken apart only where the ratio would not fit. */
static double
log_ratio(double own, double other)
{
	if (own == 0 && other == 0)
		return 0;
	return isnormal(own / other) ? log(own / other) : log(own) - log(other);
}

static double
skill_of(const Totals *totals, int model)
{
	double sum = 0;
	int opponents = 1;

	for (int other = 0; other < totals->n_models; other++)
	{
		int pair = model * totals->n_models + other;

		if (other == model ||
			!(totals->any_complete || totals->met[pair] || totals->shared[pair] > 0))
			continue;
		sum +=
			log_ratio(totals->complete[model] + totals->shared[pair],
					  totals->complete[other] + totals->shared[other * totals->n_models + model]);
		opponents++;
	}
	return exp(sum / opponents);
}

Skill *
relative_skills(const Tournament *tournament)
{
	int count = tournament->models.count;
	const int *places = places_by_name(&tournament->models);
	Skill *skills = allocate_zeros(count * sizeof(Skill));
	Totals totals;

	for (int i = 0; i < count; i++)
		skills[places[i]].model = tournament->models.words[i].text;
	totals = total_scores(tournament, places, skills);
	for (int i = 0; i < count; i++)
	{
		skills[i].relative_skill = skill_of(&totals, i);
		check_interrupts();
	}
	return skills;
}
