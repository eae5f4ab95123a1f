/* What a verdict can say of forecasts. */
#ifndef POOL_CHECK_FINDING_H
#define POOL_CHECK_FINDING_H

#include <math.h>
#include <stdbool.h>

#include "math/rmath.h"

typedef enum Finding
{
	FINDING_CALIBRATED,
	FINDING_TOO_HIGH,
	FINDING_TOO_LOW,
	FINDING_TOO_WIDE,
	FINDING_TOO_NARROW,
	FINDING_TOO_TIMID,
	FINDING_TOO_BOLD,
	FINDING_MISCALIBRATED,
} Finding;

/* How many standard errors a two-sided test at this level allows. */
static inline double
normal_limit(double level)
{
	return rmath_normal_quantile(level / 2, TAIL_UPPER, SCALE_PLAIN);
}

/*
 * 1 or -1 if the mean of n terms is more than `limit` of its own standard errors from zero, else 0.
 * This tells bias from a fault of spread, under which the calibrated variance does not hold.
 */
static inline int
lean_of(double sum, double squares, double n, double limit)
{
	double scatter = fmax(squares - sum * sum / n, 0);

	if (!(sum * sum * (n - 1) > limit * limit * scatter * n))
		return 0;
	return sum > 0 ? 1 : -1;
}

#endif
