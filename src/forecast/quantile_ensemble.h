/*
 * Quantile forecasts made level by level. A NULL component is absent, and with none present the
 * result is NULL. NULL levels mean the default, and weights that are not given are equal.
 */
#ifndef POOL_FORECAST_QUANTILE_ENSEMBLE_H
#define POOL_FORECAST_QUANTILE_ENSEMBLE_H

#include "forecast/level_set.h"

extern Dist *quantile_mean(DistArg components, const LevelSet *levels, DistArg weights);
extern Dist *quantile_median(DistArg components, const LevelSet *levels);

#endif
