#include "forecast/level_set.h"

#include "base/sort.h"
#include "forecast/family.h"
#include "forecast/knots.h"
#include "forecast/level.h"

const double hub_levels[HUB_LEVEL_COUNT] = {
	0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4,   0.45, 0.5,
	0.55, 0.6,   0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99,
};

static int
merge_neighbours(double *levels, int count)
{
	int kept = 0;

	for (int i = 0; i < count; i++)
	{
		if (kept == 0 || !same_level(levels[i], levels[kept - 1]))
			levels[kept++] = levels[i];
	}
	return kept;
}

LevelSet
level_set_given(double *levels, int count)
{
	if (count == 0)
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Pass NULL for the default levels.",
				  "levels must not be empty");
	require_at_most("levels", count, MAX_POINTS);
	for (int i = 0; i < count; i++)
		levels[i] = require_level(levels[i]);
	sort_numbers(levels, count);
	return (LevelSet){levels, merge_neighbours(levels, count)};
}

static LevelSet
own_levels(const Forecast *forecast)
{
	while (forecast->family == &transformed_family)
		forecast = forecast->children;
	if (forecast->family != &quantiles_family)
		return (LevelSet){NULL, 0};
	return (LevelSet){forecast->array[0], forecast->length[0]};
}

/* Of two spellings of a level the more central stays, so the order of the sets does not matter. */
static LevelSet
intersect(LevelSet a, LevelSet b, double *shared)
{
	int count = 0;

	for (int i = 0; i < a.count && b.count > 0; i++)
	{
		double level = a.levels[i];
		int match = find_level(b.levels, b.count, level);

		if (match >= 0)
			shared[count++] =
				level < 0.5 ? fmax(level, b.levels[match]) : fmin(level, b.levels[match]);
		check_interrupts_at(i);
	}
	return (LevelSet){shared, merge_neighbours(shared, count)};
}

LevelSet
level_set_default(const Forecast *forecasts, int count)
{
	LevelSet set = own_levels(&forecasts[0]);
	double *shared = count > 1 ? allocate(set.count * sizeof(double)) : NULL;

	for (int i = 1; i < count; i++)
		set = intersect(set, own_levels(&forecasts[i]), shared);
	return set.count >= 2 ? set : (LevelSet){hub_levels, HUB_LEVEL_COUNT};
}

static bool
are_hub_levels(LevelSet set)
{
	if (set.count != HUB_LEVEL_COUNT)
		return false;
	for (int i = 0; i < HUB_LEVEL_COUNT; i++)
		if (!same_level(set.levels[i], hub_levels[i]))
			return false;
	return true;
}

const Forecast *
first_with_other_levels(const Forecast *forecast)
{
	const Forecast *first = NULL;

	if (forecast->family == &quantiles_family)
		return are_hub_levels(own_levels(forecast)) ? NULL : forecast;
	for (int i = 0; i < forecast->n_children; i++)
	{
		const Forecast *found = first_with_other_levels(&forecast->children[i]);

		if (found == NULL)
			return NULL;
		if (i == 0)
			first = found;
	}
	return first;
}
