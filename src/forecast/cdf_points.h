/* The points and probabilities of a CDF, as people supply them. */
#ifndef POOL_FORECAST_CDF_POINTS_H
#define POOL_FORECAST_CDF_POINTS_H

#include "forecast/dist.h"

/*
 * Sorts by point, merges copies, levels out rounding noise, and drops what lies beyond the last 0
 * and the first 1. Returns how many points remain. The probabilities then rise somewhere, unless
 * there is just one, which is 1.
 */
extern int cdf_points_tidy(double *points, double *probs, int count);

#endif
