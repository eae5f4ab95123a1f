/* The sums behind a curve's integrals, and the adaptive quadrature of a density. */
#ifndef POOL_FORECAST_CURVE_PANELS_H
#define POOL_FORECAST_CURVE_PANELS_H

#include "forecast/curve/curve.h"
#include "forecast/curve/integrals.h"

/* The part of the CRPS from a stretch on which the tails are constant. */
static inline double
step_crps(const Integrals *integrals, double from, double to, double below, double above)
{
	double start = from > integrals->lower ? from : integrals->lower;
	double end = to < integrals->upper ? to : integrals->upper;
	double before = (end < integrals->y ? end : integrals->y) - start;
	double after = end - (start > integrals->y ? start : integrals->y);

	return (before > 0 && below > 0 ? before * below * below : 0) +
		   (after > 0 && above > 0 ? after * above * above : 0);
}

/* The centre is near the median, so the variance loses few bits to the mean's offset. */
typedef struct MomentsAbout
{
	double centre;
	double first;
	double second;
} MomentsAbout;

/* For a stretch on one side: the means of the tail T on that side, and of t T for t from 0 to 1. */
static inline void
add_moments(MomentsAbout *sums, double from, double to, bool is_upper, double mean, double tilt)
{
	double width = is_upper ? to - from : from - to;

	sums->first += width * mean;
	sums->second += 2 * width * ((from - sums->centre) * mean + (to - from) * tilt);
}

static inline Moments
moments_from(const MomentsAbout *sums)
{
	return (Moments){sums->centre + sums->first, fmax(0, sums->second - sums->first * sums->first)};
}

/* From the first cut to the last. They are sorted, and include y and every break between. */
extern bool integrate_panels(const Curve *curve, Builder *builder, const Breaks *cuts,
							 Integrals *integrals);

#endif
