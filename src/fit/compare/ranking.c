#include "fit/compare/ranking.h"

#include <math.h>

#include "base/sort.h"

static double
merit(const Standing *standing)
{
	return isfinite(standing->evaluation.log_score) ? standing->evaluation.log_score : -INFINITY;
}

static int
best_first(const void *left, const void *right)
{
	const Standing *a = left;
	const Standing *b = right;

	return (merit(a) < merit(b)) - (merit(a) > merit(b));
}

/*
 * The cluster-robust standard error of the mean difference, with the factor G / (G - 1) by which
 * clusters of one case give stddev_samp / sqrt(n). hypot, since a difference may be 1e200.
 */
static double
paired_std_error(const Standing *one, const Standing *best, const int64_t *sizes,
				 int64_t n_clusters)
{
	double mean = one->evaluation.log_score - best->evaluation.log_score;
	double norm = 0;

	if (!isfinite(mean) || n_clusters < 2)
		return NAN;
	for (int64_t g = 0; g < n_clusters; g++)
	{
		check_interrupts_at(g);
		norm = hypot(norm, one->cluster_scores[g] - best->cluster_scores[g] - mean * sizes[g]);
	}
	return norm / one->evaluation.n * sqrt(n_clusters / (n_clusters - 1.0));
}

/* One cluster gives no standard error, and so no reason to tell finite scores apart. */
static bool
is_as_good(const Standing *one, const Standing *best)
{
	return isfinite(merit(one)) &&
		   (isnan(one->std_error) || merit(best) - merit(one) <= one->std_error);
}

void
rank_standings(Standing *standings, int count, const int64_t *cluster_sizes, int64_t n_clusters)
{
	const Standing *best = &standings[0];
	Standing *simplest = &standings[0];

	merge_sort(standings, count, sizeof(Standing), best_first);

	for (Standing *one = standings; one < standings + count; one++)
	{
		check_interrupts();
		one->std_error = paired_std_error(one, best, cluster_sizes, n_clusters);
		one->recommended = false;
		if (is_as_good(one, best) && one->n_parameters < simplest->n_parameters)
			simplest = one;
	}
	simplest->recommended = true;
}
