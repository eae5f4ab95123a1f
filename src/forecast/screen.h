/* Dropping absurd forecasts before they are pooled. */
#ifndef POOL_FORECAST_SCREEN_H
#define POOL_FORECAST_SCREEN_H

#include "forecast/dist.h"

/* Sets to NULL those that stray by more than `fence` typical 90% widths, and says how many did. */
extern int screen_components(const Dist **components, int count, double fence);

#endif
