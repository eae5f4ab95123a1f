#include "check/pit.h"

#include <float.h>

/*
 * An outcome often equals a published quantile. Whether it is covered must not hang on the last
 * digits of F(y), or on a level that was computed as 0.15000000000000002.
 */
#define LEVEL_ROUNDING 1e-12

/* Keeps zero for what is impossible: a probability too small for a double stays positive. */
static double
probability(Wide p)
{
	double value = wide_value(p);

	if (value < DBL_MIN)
		return wide_is_zero(p) ? 0 : DBL_MIN;
	return value < 1 ? value : 1;
}

Pit
pit_of(const Forecast *forecast, double y)
{
	Split split;
	Pit pit;

	forecast_split(forecast, y, WANT_TAILS, &split);
	pit.from = pit.to = probability(split.below);
	if (!wide_is_zero(split.mass))
		pit.to = fmax(pit.from, probability(wide_add(split.below, split.mass)));
	return pit;
}

/* The forecast's levels may have come from a column of type real. */
static bool
is_at_level(double pit, double level)
{
	return fabs(pit - level) <= level * LEVEL_ROUNDING || (pit > 0 && pit == (float) level);
}

double
pit_share_between(Pit pit, double lower, double upper)
{
	double overlap;

	if (pit.from == pit.to)
		return (pit.from >= lower || is_at_level(pit.from, lower)) &&
			   (pit.from <= upper || is_at_level(pit.from, upper));
	overlap = fmin(pit.to, upper) - fmax(pit.from, lower);
	return overlap > 0 ? overlap / (pit.to - pit.from) : 0;
}
