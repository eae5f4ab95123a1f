#include "forecast/cdf_points.h"

#include "base/require.h"
#include "base/sort.h"
#include "forecast/knots.h"
#include "forecast/level.h"

/* Leaves room for the distances between points, and for a tail beyond them. */
#define LARGEST_POINT 1e300

/* A rise by less than this share of the nearer tail may be none on the normal scale. */
#define LEAST_RISE 1e-11

/* A cumulative sum over open bins ends with P(Y <= Infinity) = 1, which says nothing. */
static int
drop_infinite_points(double *points, double *probs, int count)
{
	int kept = 0;

	for (int i = 0; i < count; i++)
	{
		if (isinf(points[i]) && fabs(probs[i] - (points[i] > 0)) <= PROBABILITY_SLACK)
			continue;
		if (fabs(points[i]) > LARGEST_POINT)
			fail_with(FAIL_OUT_OF_RANGE,
					  format_text("Point %s has the probability %s.", number_text(points[i]),
								  number_text(probs[i])),
					  NULL, "points must be between -1e300 and 1e300");
		points[kept] = points[i];
		probs[kept++] = require_level(probs[i]);
	}
	return kept;
}

static int
merge_copies(double *points, double *probs, int count)
{
	int kept = 0;

	for (int i = 0; i < count; i++)
	{
		if (kept == 0 || points[i] != points[kept - 1])
		{
			points[kept] = points[i];
			probs[kept++] = probs[i];
		}
		else if (!same_level(probs[i], probs[kept - 1]))
			fail_with(
				FAIL_INVALID_PARAMETER,
				format_text("Point %s has the probabilities %s and %s.", number_text(points[i]),
							number_text(probs[kept - 1]), number_text(probs[i])),
				"Rows of different forecasts may be mixed: group by every column that tells them apart, such as model, location and horizon.",
				"a point must have only one probability");
	}
	return kept;
}

/* A rise in the last digit would give the tail beyond it a slope of next to nothing. */
static bool
rises(double before, double after)
{
	return after - before > fmax(LEAST_RISE * fmin(before, 1 - before), 2 * DBL_EPSILON * before);
}

static void
level_out_noise(const double *points, double *probs, int count)
{
	for (int i = 1, highest = 0; i < count; i++)
	{
		double before = probs[highest];

		if (probs[i] < before - PROBABILITY_SLACK)
			fail_with(
				FAIL_INVALID_PARAMETER,
				format_text("Point %s has the probability %s, but point %s has %s.",
							number_text(points[highest]), number_text(before),
							number_text(points[i]), number_text(probs[i])),
				"Each is P(Y <= point). For P(Y > point) pass 1 - prob, and for P(Y = point) use dist_categorical.",
				"the probabilities of a CDF must not decrease");
		if (rises(before, probs[i]))
			highest = i;
		else
			probs[i] = before;
	}
}

int
cdf_points_tidy(double *points, double *probs, int count)
{
	int first = 0;
	int last = 0;

	count = drop_infinite_points(points, probs, count);
	if (count == 0)
		fail(FAIL_INVALID_PARAMETER, "a CDF needs at least one point");
	sort_pairs(points, probs, count);
	count = merge_copies(points, probs, count);
	level_out_noise(points, probs, count);
	if (probs[0] == probs[count - 1] && probs[0] < 1)
		fail_with(
			FAIL_INVALID_PARAMETER,
			format_text("It is %s at every point, which does not say where the rest lies.",
						number_text(probs[0])),
			"Add a point with another probability, or for a single threshold use dist_bernoulli.",
			"a CDF must rise between two of its points");

	while (last < count - 1 && probs[last] < 1)
		last++;
	while (first < last && probs[first + 1] == 0)
		first++;
	for (int i = first; i <= last; i++)
	{
		points[i - first] = points[i];
		probs[i - first] = probs[i];
	}
	return last - first + 1;
}
