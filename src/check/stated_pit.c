#include "check/stated_pit.h"

#include "base/sort.h"
#include "check/rank.h"
#include "forecast/family.h"
#include "forecast/piece.h"

#define OUTER_TAIL 0.01

/* A wrapper rounds on its way to the quantile, and so misses the level by more than one digit. */
#define LEVEL_REACH 1e-9

/* In ranks. One draw with half the weight needs all of it, and most pools a quarter at most. */
#define RANK_SLACK 0.25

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

/* Neither at a point mass nor beyond the ends, which a wrapper may miss by rounding. */
static bool
is_filled_in(const Forecast *forecast, double y, Pit pit)
{
	return pit.from == pit.to && ((y >= forecast->lower && y <= forecast->upper) ||
								  !wide_is_zero(forecast_likelihood(forecast, y)));
}

/* Of its bin's two edges. A bin holds its lower edge, and the last also its upper. */
static Pit
across_bin(const Forecast *histogram, double pit)
{
	const double *levels = ((const Cumulative *) histogram->prepared)->before;
	int bins = histogram->length[1];

	return gap_before(levels, bins,
					  count_at_most(levels, bins, fmin(pit + LEVEL_REACH, 1 - LEVEL_REACH)));
}

static StatedPit
among_draws(Pit pit, const Forecast *ensemble, double draws)
{
	return (StatedPit){.readings = {rank_among(pit, draws)},
					   .count = 1,
					   .is_rank = true,
					   .first_level = 1 / (draws + 1),
					   .last_level = draws / (draws + 1),
					   .slack = draws_weigh_alike(ensemble) ? 0 : RANK_SLACK / (draws + 1)};
}

StatedPit
stated_pit_of(const Forecast *forecast, double y)
{
	const Forecast *given = forecast_as_given(forecast);
	double draws = ensemble_size(given);
	Pit pit = pit_of(forecast, y);

	if (draws > 0)
		return among_draws(pit, given, draws);
	if (given->family == &quantiles_family)
		return between_levels(pit, given->array[0], given->length[0]);
	if (given->family == &histogram_family && is_filled_in(forecast, y, pit))
		pit = across_bin(given, pit.from);
	return (StatedPit){{pit}, 1, false, OUTER_TAIL, 1 - OUTER_TAIL};
}
