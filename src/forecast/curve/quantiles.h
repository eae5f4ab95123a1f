/* Quantiles from a curve. */
#ifndef POOL_FORECAST_CURVE_QUANTILES_H
#define POOL_FORECAST_CURVE_QUANTILES_H

#include "forecast/forecast.h"

/* As the member `quantiles` of a Family. */
extern void curve_quantiles(const Forecast *forecast, const Level *levels, int count, double *x);

#endif
