/* The levels and values of a quantile forecast, as people supply them. */
#ifndef POOL_FORECAST_KNOTS_H
#define POOL_FORECAST_KNOTS_H

#include "forecast/dist.h"

/* Returns a level from 0 to 1. One that is outside by rounding alone becomes that end. */
extern double require_level(double level);

/*
 * Sorts by level, merges repeated levels, and makes the quantiles non-decreasing where rounding
 * noise or `rearrange` allows it. Returns how many levels remain, at least two.
 */
extern int knots_tidy(double *levels, double *quantiles, int count, bool rearrange);

/* The index of the sorted level that counts as this one, or -1. */
extern int find_level(const double *levels, int count, double level);

#endif
