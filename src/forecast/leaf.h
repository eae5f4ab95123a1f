/* What the families that hold no other forecast have in common. */
#ifndef POOL_FORECAST_LEAF_H
#define POOL_FORECAST_LEAF_H

#include "forecast/family.h"
#include "forecast/level.h"

static inline void
set_tails(Split *split, Tails tails)
{
	split->below = tails.below;
	split->above = tails.above;
}

/* A density in units of x, from one in units of the scale, whose inverse may overflow. */
static inline Wide
per_unit(Wide density, double scale)
{
	return wide_divide(density, wide_of(scale));
}

/* (x - location) / scale, also where the difference alone would overflow. */
static inline double
standardize(double x, double location, double scale)
{
	double offset = x - location;

	return isfinite(offset) ? offset / scale : x / scale - location / scale;
}

/* location + scale z, likewise. */
static inline double
unstandardize(double z, double location, double scale)
{
	double x = location + scale * z;

	return isfinite(x) ? x : 2 * (0.5 * location + scale * (0.5 * z));
}

/* |x - location| / scale, also where the quotient overflows. */
static inline Logged
standard_distance(double x, double location, double scale)
{
	double distance = fabs(standardize(x, location, scale));

	if (distance < INFINITY)
		return logged_of(distance);
	return (Logged){distance, log(fabs(0.5 * x - 0.5 * location)) + M_LN2 - log(scale)};
}

/* scale * z, also where z alone has underflowed or overflowed. */
static inline double
scale_logged(Logged z, double scale)
{
	return isnormal(z.value) ? scale * z.value : exp(log(scale) + z.log);
}

/* The check of a family whose first two arguments are a location and a scale. */
static inline Dist *
point_if_no_scale(DistArg *args)
{
	return args[1].number == 0 ? dist_make_point(args[0].number) : NULL;
}

/*
 * Stores a closed form that is the difference of two positive terms, unless they cancel so far that
 * quadrature would do better.
 */
static inline bool
stable_difference(double positive, double negative, double *result)
{
	*result = positive - negative;
	return isfinite(*result) && *result >= 1e-5 * negative;
}

/*
 * The CRPS as E|Y - y| - E|Y - Y'| / 2, from y less the mean, the tails at y, the partial moment
 * E[(mean - Y); Y <= y], and the second term itself.
 */
static inline bool
crps_about_mean(double offset, Tails tails, double partial, double half_gap, double *crps)
{
	double lean = offset * (wide_value(tails.below) - wide_value(tails.above));

	return stable_difference(fmax(lean, 0) + 2 * partial, fmax(-lean, 0) + half_gap, crps) &&
		   !isnan(lean);
}

static inline double
distance_to_support(const Forecast *forecast, double y)
{
	return fmax(0, fmax(forecast->lower - y, y - forecast->upper));
}

/*
 * A formula at a shape near `pole`, where its terms diverge and their sum does not. The line
 * between the values on either side is off by about 1e-10, from curvature and from rounding alike.
 */
static inline double
across_pole(double (*formula)(double z, double shape), double z, double shape, double pole)
{
	const double reach = 1e-5;
	double share = (shape - pole + reach) / (2 * reach);

	if (share <= 0 || share >= 1)
		return formula(z, shape);
	return (1 - share) * formula(z, pole - reach) + share * formula(z, pole + reach);
}

/* For a density that starts at zero as x^(shape - 1), where the shape is the first argument. */
static inline void
prepare_power_at_origin(Forecast *forecast)
{
	forecast->lower = 0;
	if (forecast->param[0] <= 1)
		forecast->traits |= TRAIT_JUMPS;
}

/* Such a density at zero, given its value there at shape 1. */
static inline Wide
density_at_origin(double shape, Wide at_one)
{
	return shape == 1 ? at_one : wide_of(shape < 1 ? INFINITY : 0);
}

#endif
