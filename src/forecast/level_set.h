/* The levels at which forecasts are scored or combined. */
#ifndef POOL_FORECAST_LEVEL_SET_H
#define POOL_FORECAST_LEVEL_SET_H

#include "forecast/forecast.h"

/* Those that the forecast hubs ask for: the default for any list of levels. */
#define HUB_LEVEL_COUNT 23
extern const double hub_levels[HUB_LEVEL_COUNT];

/* Ascending, and no two count as one level. */
typedef struct LevelSet
{
	const double *levels;
	int count;
} LevelSet;

/* Checks, sorts and merges a user's levels in place. There must be at least one. */
extern LevelSet level_set_given(double *levels, int count);

/* Those that all the forecasts were given by, or the hubs' if these are fewer than two. */
extern LevelSet level_set_default(const Forecast *forecasts, int count);

/*
 * For a pool or wrapper of quantile forecasts of which none has the hubs' levels: the first.
 * Otherwise NULL.
 */
extern const Forecast *first_with_other_levels(const Forecast *forecast);

#endif
