/* What a sample and a kernel forecast share: draws, sorted, as the first argument. */
#ifndef POOL_FORECAST_DRAWS_H
#define POOL_FORECAST_DRAWS_H

#include "forecast/forecast.h"

#define DRAWS(forecast) ((forecast)->array[0])
#define N_DRAWS(forecast) ((forecast)->length[0])

/* Sorts them; there must be at least one. */
extern void draws_check(DistArg *draws);

/* Of the empirical distribution, so the variance has the divisor n. */
extern Moments draws_moments(const double *draws, int count);
extern double draws_quantile(const double *sorted, int count, Level level);

/*
 * The mean of |x - y|, less half the mean of |x - x'| over pairs. A fair score leaves out the pairs
 * of a draw with itself, and needs two draws.
 */
extern double draws_crps(const double *sorted, int count, double y, bool fair);

#endif
