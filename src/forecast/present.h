/* The rule for components that are absent or have no weight. */
#ifndef POOL_FORECAST_PRESENT_H
#define POOL_FORECAST_PRESENT_H

#include "forecast/dist.h"

/*
 * Keeps, in place, the components that are present and have a positive weight, and scales their
 * weights to keep the total; those present share it equally if all of them have weight zero. With
 * `normalize` the total is 1. Weights that are not given become 1/k each, and the others must not
 * be negative. With no component present, both counts end as zero.
 */
extern void keep_present(DistArg *components, DistArg *weights, bool normalize);

#endif
