/* The continuous ranked probability score. */
#ifndef POOL_FORECAST_INTEGRAL_CRPS_H
#define POOL_FORECAST_INTEGRAL_CRPS_H

#include "forecast/forecast.h"

/* The integral of (F(x) - 1{y <= x})^2 over all x; infinite where that diverges. */
extern double forecast_crps(const Forecast *forecast, double y);

/* The same over lower <= x <= upper only. Either bound may be infinite. */
extern double forecast_crps_between(const Forecast *forecast, double y, double lower, double upper);

/* The CRPS and the moments together, which share their work where both need quadrature. */
extern double forecast_crps_and_moments(const Forecast *forecast, double y, Moments *moments);

/* By the scalar quadrature alone. y is within the bounds, and the integral converges. */
extern double integrate_crps(const Forecast *forecast, double y, double lower, double upper);

#endif
