/* Quantiles of forecasts that have no formula for them. */
#ifndef POOL_FORECAST_SOLVE_H
#define POOL_FORECAST_SOLVE_H

#include "forecast/forecast.h"

/*
 * The CDF of a mixture as passed + rising - sinking. Between components that lie far apart it
 * rounds to `passed` over a long stretch, and only the other two terms tell where it crosses that
 * level.
 */
typedef struct Balance
{
	bool strict;   /* given: whether this is P(Y < x), not P(Y <= x) */
	double passed; /* the shares of the parts whose median is below x */
	double ahead;  /* and of the others */
	Wide rising;   /* what the parts ahead put below x */
	Wide sinking;  /* what the parts passed put above it */
	Wide rising_density;
	Wide sinking_density;
} Balance;

extern void balance_add(Balance *balance, const Forecast *forecast, double x, double share);

/*
 * The smallest x with F(x) >= level, found from the forecast's splits alone. `guess` is a hint,
 * which may be poor, infinite or NaN.
 */
extern double solve_quantile(const Forecast *forecast, Level level, double guess);

#endif
