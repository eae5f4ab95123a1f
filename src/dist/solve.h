/* Quantiles of forecasts that have no formula for them. */
#ifndef POOL_DIST_SOLVE_H
#define POOL_DIST_SOLVE_H

#include "dist/forecast.h"

/*
 * The smallest x with F(x) >= level, found from the forecast's splits alone. `guess` is a hint,
 * which may be poor, infinite or NaN.
 */
extern double solve_quantile(const Forecast *forecast, Level level, double guess);

#endif
