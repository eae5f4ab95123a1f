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

/* A wrapper may miss an end of the support by rounding, and still take y for it. */
static bool
is_beyond_the_ends(const Forecast *forecast, double y)
{
	return (y < forecast->lower || y > forecast->upper) &&
		   wide_is_zero(forecast_likelihood(forecast, y));
}

/* A bin holds its lower edge, and the last also its upper. */
static Pit
bin_around(const Forecast *histogram, Pit pit, bool beyond)
{
	const double *levels = ((const Cumulative *) histogram->prepared)->before;
	int bins = histogram->length[1];

	if (beyond)
		return pit;
	return gap_before(levels, bins,
					  count_at_most(levels, bins, fmin(pit.from + LEVEL_REACH, 1 - LEVEL_REACH)));
}

/* A stretch holds its upper point. Only a probability of 0 or 1 ends the tails as stated. */
static Pit
stretch_around(const Forecast *cdf, Pit pit, bool beyond)
{
	const double *levels = cdf->array[1];
	int count = cdf->length[1];

	if (beyond && pit.from == 1 && levels[count - 1] == 1)
		return pit;
	return gap_before(levels, count, count_below(levels, count, pit.to - LEVEL_REACH));
}

/* The whole bin or stretch, unless a wrapper has made a point mass that reaches out of it. */
static Pit
between_points(const Forecast *forecast, const Forecast *given, double y, Pit pit)
{
	bool beyond = is_beyond_the_ends(forecast, y);
	Pit gap = given->family == &cdf_family ? stretch_around(given, pit, beyond)
										   : bin_around(given, pit, beyond);

	return pit.from >= gap.from - LEVEL_REACH && pit.to <= gap.to + LEVEL_REACH ? gap : pit;
}

/* Once rounded, it gives every value a probability of its own. */
static bool
is_stated_at_points(const Forecast *forecast, const Family *given)
{
	return (forecast->traits & TRAIT_DENSITY) &&
		   (given == &histogram_family || given == &open_histogram_family || given == &cdf_family);
}

static StatedPit
among_draws(Pit pit, const Forecast *ensemble, double draws)
{
	return (StatedPit){.readings = {rank_among(pit, draws)},
					   .count = 1,
					   .is_rank = true,
					   .first_level = 1 / (draws + 1),
					   .last_level = draws / (draws + 1),
					   .slack = draws == count_draws(ensemble) ? 0 : RANK_SLACK / (draws + 1)};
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
	if (is_stated_at_points(forecast, given->family))
		pit = between_points(forecast, given, y, pit);
	return (StatedPit){{pit}, 1, false, OUTER_TAIL, 1 - OUTER_TAIL};
}
