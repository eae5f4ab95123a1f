/* The adaptive part of an Integral: a finite stretch on the side that is being integrated. */
#ifndef POOL_FORECAST_INTEGRAL_SPAN_H
#define POOL_FORECAST_INTEGRAL_SPAN_H

#include "math/chebyshev.h"
#include "math/special.h"
#include "forecast/integral/integral.h"

extern void span_add(Integral *integral, double from, double to);

/* The limit of the tail at x, from the right or from the left. */
extern Wide tail_at(const Integral *integral, double x, bool from_right);

static inline long double
distance_of(const Integral *integral, double x)
{
	return fabsl((long double) x - integral->median);
}

/* The size of a sum, as far as it is known yet. */
static inline long double
known_size(const Integral *integral, Integrand integrand)
{
	return integral->sum[integrand] > integral->least[integrand] ? integral->sum[integrand]
																 : integral->least[integrand];
}

/*
 * Each of these adds a stretch if one rule gets it to the tolerance, relative to the whole sum, and
 * returns whether it did.
 */

/* From the tails at the ends alone, whatever lies between. */
extern bool panel_by_ends(Integral *integral, double from, double to, double tolerance);

/* A stretch with no break inside. */
extern bool panel_smooth(Integral *integral, const Rule *rule, double from, double to,
						 double tolerance);

/*
 * From the break `from` to the last break before `*to`, which it moves there, if the breaks
 * repeat after `step`, at least MANY_BREAKS times.
 */
#define MANY_BREAKS 512
extern bool panel_cells(Integral *integral, double from, double *to, double step, double tolerance);

#endif
