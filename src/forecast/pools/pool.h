/* What the pools share. Their first two arguments are the components and the weights. */
#ifndef POOL_FORECAST_POOLS_POOL_H
#define POOL_FORECAST_POOLS_POOL_H

#include "math/slice.h"
#include "forecast/family.h"

#define WEIGHTS(forecast) ((forecast)->array[0])

/* clang-format off */
#define POOL_ARGUMENTS {"components", ARG_DISTS}, {"weights", ARG_NUMBERS, DOMAIN_NON_NEGATIVE, true}
/* clang-format on */

/* Whether it is a pool whose CDF at a point depends only on its components' CDFs there. */
static inline bool
is_pointwise_pool(const Forecast *forecast)
{
	return forecast->family == &tlp_family || forecast->family == &blp_family ||
		   forecast->family == &glp_family;
}

extern double pool_next_break(const Forecast *forecast, double x);

/* A Family's `quantiles`. */
extern void pooled_quantiles(const Forecast *forecast, const Level *levels, int count, double *x);

/* A guess for solve_quantile. */
extern double pool_guess(const Forecast *forecast, Level level);

/* Adds a term to a density, and mixes its derivatives in if they are wanted. */
extern void pool_add_density(Split *sum, Wide term, double slope, double curvature, unsigned want);

static inline Slice
slice_of_split(const Split *split)
{
	return (Slice){split->below, split->mass, split->above};
}

/* The traditional pool, on which the others build. */
extern Dist *tlp_check(DistArg *args);
extern void tlp_prepare(Forecast *forecast);
extern void tlp_split(const Forecast *forecast, double x, unsigned want, Split *split);

/* A Family's `curve`, for the generalized pool. */
extern bool glp_curve(Curve *curve, Builder *builder);

/* The same components and weights, as a traditional pool. */
static inline Forecast
linear_part(const Forecast *forecast)
{
	Forecast linear = *forecast;

	linear.family = &tlp_family;
	return linear;
}

#endif
