#include "check/stated_pit.h"

#include "base/sort.h"
#include "check/rank.h"
#include "forecast/family.h"

#define OUTER_TAIL 0.01

/* A wrapper rounds on its way to the quantile, and so misses the level by more than one digit. */
#define LEVEL_REACH 1e-9

/* From the level before the one at `next` to that one. */
static Pit
gap_before(const double *levels, int count, int next)
{
	return (Pit){next > 0 ? levels[next - 1] : 0, next < count ? levels[next] : 1};
}

static StatedPit
between_levels(Pit pit, const double *levels, int count)
{
	int first = count_below(levels, count, pit.from - LEVEL_REACH);
	int end = count_at_most(levels, count, pit.to + LEVEL_REACH);
	Pit before = gap_before(levels, count, first);
	Pit after = gap_before(levels, count, end);
	StatedPit stated = {{before}, 1, false, levels[0], levels[count - 1]};

	if (first == end)
		return stated;
	stated.readings[0] = (Pit){before.from, after.from};
	stated.readings[stated.count++] = (Pit){before.to, after.to};
	if (end - first > 1)
	{
		stated.readings[stated.count++] = (Pit){before.from, after.to};
		stated.readings[stated.count++] = (Pit){before.to, after.from};
	}
	return stated;
}

static Pit
across_bin(const Forecast *histogram, double y)
{
	const double *edges = histogram->array[0];
	int upper = count_at_most(edges, histogram->length[0] - 1, y);

	if (upper == 0 || y > edges[upper])
		return pit_of(histogram, y);
	return (Pit){pit_of(histogram, edges[upper - 1]).from, pit_of(histogram, edges[upper]).to};
}

StatedPit
stated_pit_of(const Forecast *forecast, double y)
{
	const Forecast *given = forecast_as_given(forecast);
	double draws = ensemble_size(given);
	Pit pit = forecast->family == &histogram_family ? across_bin(forecast, y) : pit_of(forecast, y);

	if (draws > 0)
		return (StatedPit){{rank_among(pit, draws)}, 1, true, 1 / (draws + 1), draws / (draws + 1)};
	if (given->family == &quantiles_family)
		return between_levels(pit, given->array[0], given->length[0]);
	return (StatedPit){{pit}, 1, false, OUTER_TAIL, 1 - OUTER_TAIL};
}
