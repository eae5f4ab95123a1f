/* What truncation and censoring share: the arguments (d, lower, upper). */
#ifndef POOL_FORECAST_WRAPPERS_BOUNDS_H
#define POOL_FORECAST_WRAPPERS_BOUNDS_H

#include "forecast/family.h"

#define LOWER(forecast) ((forecast)->param[0])
#define UPPER(forecast) ((forecast)->param[1])

/* clang-format off */
#define BOUNDED_ARGUMENTS \
	{{"d", ARG_DIST}, \
	 {"lower", ARG_NUMBER, DOMAIN_EXTENDED, true}, \
	 {"upper", ARG_NUMBER, DOMAIN_EXTENDED, true}}
/* clang-format on */

/* A bound that is not given is infinite. */
extern void bounds_check(DistArg *args);

/* Takes the child's traits, and its tails on the sides without a bound. */
extern void bounds_prepare(Forecast *forecast);

/* The bound in place of x, if the child takes both for the same atom. */
extern double bounds_snap(const Forecast *forecast, double x);

extern double bounds_next_break(const Forecast *forecast, double x);

/* Opens the child. Where most of it is cut off, the body is the stretch beside the bound. */
extern bool bounds_curve(Curve *curve, Builder *builder);

#endif
