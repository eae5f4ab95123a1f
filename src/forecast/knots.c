#include "forecast/knots.h"

#include "base/require.h"
#include "base/sort.h"
#include "forecast/level.h"

double
require_level(double level)
{
	require("level", level, DOMAIN_EXTENDED);
	if (level < -PROBABILITY_SLACK || level > 1 + PROBABILITY_SLACK)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  level > 1 && level <= 100 ? "If the levels are in per cent, divide them by 100."
											: NULL,
				  "level must be between 0 and 1, not %s", number_text(level));

	/* Ten times 0.1 adds up to just under 1, and is meant as the hard bound. */
	return level > 1 - 2 * DBL_EPSILON ? 1 : level > 0 ? level : 0;
}

int
find_level(const double *levels, int count, double level)
{
	int nearest = count_at_most(levels, count, level);

	if (nearest == count || (nearest > 0 && level - levels[nearest - 1] < levels[nearest] - level))
		nearest--;
	return nearest >= 0 && same_level(levels[nearest], level) ? nearest : -1;
}

static double
range_of(const double *values, int count)
{
	double least = INFINITY;
	double most = -INFINITY;

	for (int i = 0; i < count; i++)
	{
		least = fmin(least, values[i]);
		most = fmax(most, values[i]);
	}
	return fmin(most - least, DBL_MAX);
}

/*
 * Whether two quantiles differ by no more than arithmetic leaves behind: in their last digits, in
 * the ninth if that is also nothing beside the forecast's range, or around zero in the range's
 * last.
 */
static bool
within_noise(double a, double b, double range)
{
	double size = fmax(fabs(a), fabs(b));

	return fabs(a - b) <= fmax(fmax(1e-12 * size, 1e-9 * fmin(size, range)), DBL_EPSILON * range);
}

static int
merge_levels(double *levels, double *quantiles, int count, double range)
{
	int kept = count > 0 ? 1 : 0;

	for (int i = 1; i < count; i++)
	{
		if (!same_level(levels[i], levels[kept - 1]))
		{
			levels[kept] = levels[i];
			quantiles[kept++] = quantiles[i];
		}
		else if (!within_noise(quantiles[i], quantiles[kept - 1], range))
			fail_with(
				FAIL_INVALID_PARAMETER,
				format_text("Level %s has the values %s and %s.", number_text(levels[kept - 1]),
							number_text(quantiles[kept - 1]), number_text(quantiles[i])),
				"Rows of different forecasts may be mixed: group by every column that tells them apart, such as model, location and horizon.",
				"a level must have only one quantile");
		else if (levels[i] == 1)
			levels[kept - 1] = 1;
	}
	return kept;
}

static void
level_out_noise(const double *levels, double *quantiles, int count, double range)
{
	for (int i = 1; i < count; i++)
	{
		if (quantiles[i] >= quantiles[i - 1])
			continue;
		if (!within_noise(quantiles[i], quantiles[i - 1], range))
			fail_with(
				FAIL_INVALID_PARAMETER,
				format_text("Level %s has the value %s, but level %s has %s.",
							number_text(levels[i - 1]), number_text(quantiles[i - 1]),
							number_text(levels[i]), number_text(quantiles[i])),
				"Pass rearrange => true to sort them, or in the aggregate dist_quantiles_agg(level, quantile, true).",
				"quantiles must not decrease");
		quantiles[i] = quantiles[i - 1];
	}
}

int
knots_tidy(double *levels, double *quantiles, int count, bool rearrange)
{
	double range = range_of(quantiles, count);

	for (int i = 0; i < count; i++)
		levels[i] = require_level(levels[i]);
	sort_pairs(levels, quantiles, count);
	count = merge_levels(levels, quantiles, count, range);
	if (count < 2)
		fail_with(FAIL_INVALID_PARAMETER,
				  count == 1 ? format_text("The only level is %s.", number_text(levels[0])) : NULL,
				  "Use dist_point for a point forecast.",
				  "a quantile forecast needs at least two levels");
	if (rearrange)
		sort_numbers(quantiles, count);
	else
		level_out_noise(levels, quantiles, count, range);
	return count;
}
