#include "fit/compare/folds.h"

/* The times alone decide the cuts: a time goes to the fold in which its first case falls. */
static void
cut_by_time(Folds *folds, const bool *usable, int64_t wanted)
{
	const Case **ordered = folds->ordered;
	int64_t n = folds->n_cases;
	int64_t earliest_known = INT64_MAX; /* among the usable cases before the fold */

	for (int64_t start = 0, end = 0; start < n; start = end)
	{
		bool can_learn =
			folds->cross_validate || (start > 0 && earliest_known <= ordered[start]->issued);

		do
		{
			check_interrupts_at(end);
			if (usable[end] && ordered[end]->known < earliest_known)
				earliest_known = ordered[end]->known;
			end++;
		} while (end < n && (end * wanted / n == start * wanted / n ||
							 ordered[end]->issued == ordered[end - 1]->issued));
		if (can_learn)
			folds->folds[folds->count++] = (Fold){start, end};
	}
}

/* Ties in time are in order of outcome, so dealing them out gives each fold its share of each. */
static void
deal_in_turn(Folds *folds, bool *usable, int64_t wanted)
{
	int64_t n = folds->n_cases;
	const Case **cases = allocate_copy(folds->ordered, n * sizeof(Case *));
	bool *flags = allocate_copy(usable, n * sizeof(bool));
	int64_t next = 0;

	folds->is_timeless = true;
	folds->count = n > 1 ? wanted : 0;
	for (int64_t fold = 0; fold < folds->count; fold++)
	{
		folds->folds[fold].start = next;
		for (int64_t i = fold; i < n; i += wanted, next++)
		{
			check_interrupts_at(next);
			folds->ordered[next] = cases[i];
			usable[next] = flags[i];
		}
		folds->folds[fold].end = next;
	}
	release(cases);
	release(flags);
}

Folds
folds_cut(const Case **ordered, bool *usable, int64_t n_cases, int wanted, bool cross_validate)
{
	int64_t most = wanted < n_cases ? wanted : n_cases;
	Folds folds = {cross_validate, .n_cases = n_cases, .ordered = ordered,
				   .folds = allocate(most * sizeof(Fold))};

	cut_by_time(&folds, usable, most);
	if (cross_validate && folds.count < 2)
		deal_in_turn(&folds, usable, most);
	return folds;
}
