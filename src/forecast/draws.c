#include "forecast/draws.h"

#include <float.h>

#include "base/sort.h"
#include "forecast/piece.h"

void
draws_check(DistArg *draws)
{
	if (draws->count == 0)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "To get NULL for an empty array, pass NULLIF(draws, '{}').",
				  "draws must hold at least one number");
	sort_numbers(draws->numbers, draws->count);
}

Moments
draws_moments(const double *draws, int count)
{
	MomentSum sum = {0};

	for (int i = 0; i < count; i++)
		moment_sum_add(&sum, 1, (Moments){draws[i], 0});
	return moment_sum_result(&sum);
}

/* The allowance keeps a level such as 0.07 of 100 draws, whose product rounds up, on its draw. */
double
draws_quantile(const double *sorted, int count, Level level)
{
	double rank = ceil(count * wide_value(level.below) * (1 - 4 * DBL_EPSILON));

	return sorted[(int) fmin(fmax(rank, 1), count) - 1];
}

/* The weight of a gap is the share of pairs with both draws on its far side from y. */
static long double
gap_score(double from, double to, int beyond, int fair)
{
	return ((long double) to - from) * beyond * (beyond - fair);
}

/* Summed gap by gap, since the two means would cancel and these terms are never negative. */
double
draws_crps(const double *sorted, int count, double y, bool fair)
{
	int passed = count_at_most(sorted, count, y);
	long double sum = 0;

	for (int i = 0; i < passed; i++)
		sum += gap_score(sorted[i], i + 1 < passed ? sorted[i + 1] : y, i + 1, fair);
	for (int i = passed; i < count; i++)
		sum += gap_score(i > passed ? sorted[i - 1] : y, sorted[i], count - i, fair);
	return (double) (sum / count / (count - fair));
}
