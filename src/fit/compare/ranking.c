#include "fit/compare/ranking.h"

#include <math.h>

#include "base/sort.h"

/* In standard errors: the lead in the score that ranks, and the CRPS's may be 1 less. */
#define CLEAR_LEAD 2

#define FEWEST_TIMES 30
#define TIMES_FOR_A_PARAMETER 10

static double
merit_of(const Standing *standing, Merit merit)
{
	double value = merit == MERIT_LOG ? standing->evaluation.log_score : -standing->evaluation.crps;

	return isfinite(value) ? value : -INFINITY;
}

static int
best_first(const void *left, const void *right)
{
	return compare_numbers(((const Standing *) right)->merit, ((const Standing *) left)->merit);
}

/*
 * The cluster-robust standard error of the mean difference, with the factor G / (G - 1) by which
 * clusters of one case give stddev_samp / sqrt(n). hypot, since a difference may be 1e200.
 */
static double
paired_std_error(const Standing *one, const Standing *other, Merit merit, const Clusters *clusters)
{
	double mean = merit_of(one, merit) - merit_of(other, merit);
	double count = (double) clusters->count;
	double norm = 0;

	if (!isfinite(mean) || count < 2)
		return NAN;
	for (int64_t g = 0; g < clusters->count; g++)
	{
		check_interrupts_at(g);
		norm = hypot(norm, one->cluster_merits[merit][g] - other->cluster_merits[merit][g] -
							   mean * (double) clusters->sizes[g]);
	}
	return norm / (double) one->evaluation.n * sqrt(count / (count - 1));
}

/* How many standard errors the candidate is ahead of equal weights; NaN if that cannot be said. */
static double
lead_of(const Standing *one, const Standing *equal, Merit merit, const Clusters *clusters)
{
	if (!isfinite(merit_of(equal, merit)))
		return INFINITY;
	return (merit_of(one, merit) - merit_of(equal, merit)) /
		   paired_std_error(one, equal, merit, clusters);
}

/*
 * What it takes to replace equal weights. The best of many candidates is partly lucky, so it must
 * lead clearly, and more so where the panel changes. A few surprises can decide a log score, so it
 * must lead in the CRPS too. And a short record may be all one phase of a season, which no backtest
 * within it can show.
 */
static bool
is_safe(const Standing *one, const Standing *equal, Merit merit, const Clusters *clusters)
{
	double lead = CLEAR_LEAD + (clusters->has_newcomers && !one->is_cautious);

	if (!one->converges || !isfinite(one->merit))
		return false;
	if (one->is_equal_pool)
		return true;
	if (!one->is_cautious &&
		(clusters->count < FEWEST_TIMES ||
		 clusters->count < TIMES_FOR_A_PARAMETER * (int64_t) one->n_parameters))
		return false;
	return lead_of(one, equal, merit, clusters) > lead &&
		   lead_of(one, equal, MERIT_CRPS, clusters) > lead - 1;
}

void
rank_standings(Standing *standings, int count, Merit merit, const Clusters *clusters)
{
	const Standing *best = NULL; /* of those that are safe */
	Standing *simplest = NULL;
	Standing equal;

	for (int i = 0; i < count; i++)
		standings[i].merit = merit_of(&standings[i], merit);
	equal = standings[0];
	merge_sort(standings, count, sizeof(Standing), best_first);

	for (Standing *one = standings; one < standings + count; one++)
	{
		check_interrupts();
		one->std_error = paired_std_error(one, standings, merit, clusters);
		if (!is_safe(one, &equal, merit, clusters) && (best != NULL || !one->is_equal_pool))
			continue;
		if (best == NULL)
			best = simplest = one;

		/* One cluster gives no standard error, and so no reason to tell scores apart. */
		if (one->n_parameters < simplest->n_parameters &&
			!(best->merit - one->merit > paired_std_error(one, best, merit, clusters)))
			simplest = one;
	}
	if (simplest != NULL)
		simplest->recommended = true;
}
