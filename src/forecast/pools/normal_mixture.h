/*
 * Shortcuts for the linear pool of normal components, in plain doubles and vector instructions.
 * Those that return a bool decline any other pool, and any case in which they would lose digits.
 */
#ifndef POOL_FORECAST_POOLS_NORMAL_MIXTURE_H
#define POOL_FORECAST_POOLS_NORMAL_MIXTURE_H

#include "forecast/family.h"

/* As the members of a Family. */
extern bool normal_mixture_split(const Forecast *pool, double x, unsigned want, Split *split);
extern bool normal_mixture_crps(const Forecast *pool, double y, double *crps);
extern bool normal_mixture_quantiles(const Forecast *pool, const Level *levels, int count,
									 double *x);

#endif
