/*
 * The beta distribution with the shapes that fitted pools have, at many points at once. A query
 * applies one model to row after row, so what depends on the shapes alone is kept between calls.
 */
#ifndef POOL_MATH_BETA_SERIES_H
#define POOL_MATH_BETA_SERIES_H

#include "math/rmath.h"

#define BETA_SERIES_POINTS 40

/* Within these limits neither tail is below 1e-4 at one half, so its complement loses little. */
static inline bool
beta_is_moderate(double alpha, double beta)
{
	return alpha >= 0.2 && alpha <= 8 && beta >= 0.2 && beta <= 8;
}

extern double moderate_log_beta(double alpha, double beta);

/* One tail at each of up to BETA_SERIES_POINTS ascending points, given as u and 1 - u. */
extern void moderate_beta_tails(double alpha, double beta, Tail tail, const double *below,
								const double *above, int count, double *tails);

#endif
