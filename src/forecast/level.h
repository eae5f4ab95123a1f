/* When two probability levels count as one, and when a CDF counts as having reached a level. */
#ifndef POOL_FORECAST_LEVEL_H
#define POOL_FORECAST_LEVEL_H

#include "math/special.h"
#include "forecast/forecast.h"

/* Wide enough for a level that went through a `real`. */
#define LEVEL_TOLERANCE 1e-7

/* A level this close to a value of the CDF is that value, as 0.1 + 0.2 is 0.3. */
#define LEVEL_TIE (32 * DBL_EPSILON)

static inline bool
same_level(double a, double b)
{
	return fabs(a - b) <= LEVEL_TOLERANCE;
}

static inline Tails
level_tails(Level level)
{
	return (Tails){level.below, level.above};
}

static inline bool
level_is_upper(Level level)
{
	return wide_less(level.above, level.below);
}

/* The complement of a level that came as one double is known only to half of its last place. */
static inline double
level_rounding(Level level)
{
	double rest = wide_value(level.above);

	return level_is_upper(level) && rest > 0 && 1 - (1 - rest) == rest ? DBL_EPSILON / 4 : 0;
}

/*
 * Whether P(Y <= x) >= level, for tails whose relative error is at most `error`. Without that
 * allowance, 0.1 + 0.7 would fall short of 0.8 and the quantile would jump to the next atom.
 */
static inline bool
level_reached(Tails tails, Level level, double error)
{
	double rounding = level_rounding(level);

	if (!level_is_upper(level))
		return wide_ratio(tails.below, level.below) >= 1 - error * (1 + fabs(level.below.exponent));

	if (rounding > 0)
		return wide_value(tails.above) <= wide_value(level.above) * (1 + error) + rounding;
	return wide_ratio(tails.above, level.above) <= 1 + error * (1 + fabs(level.above.exponent));
}

#endif
