/*
 * What the two extreme-value families share. Both are functions of the reduced variable
 * h = ln(1 + shape z) / shape, which passes smoothly into z as the shape goes to zero.
 */
#ifndef POOL_FORECAST_EXTREME_H
#define POOL_FORECAST_EXTREME_H

#include "math/slice.h"
#include "forecast/leaf.h"

#define LOCATION(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])
#define SHAPE(forecast) ((forecast)->param[2])

/* Where 1 + shape z is zero. */
static inline double
extreme_end(const Forecast *forecast)
{
	return LOCATION(forecast) - SCALE(forecast) / SHAPE(forecast);
}

/* Sets the upper tail, which is bounded or heavy by the sign of the shape. */
static inline void
extreme_prepare(Forecast *forecast)
{
	if (SHAPE(forecast) < 0)
		forecast->upper = extreme_end(forecast);
	if (SHAPE(forecast) > 0)
		forecast->tail_index[TAIL_UPPER] = 1 / SHAPE(forecast);
}

/* Infinite outside the support. */
static inline double
extreme_reduce_standard(double z, double shape)
{
	double product = shape * z;

	if (shape == 0)
		return z;
	if (product < -0.5)
		return log(fmax(0, fma(shape, z, 1))) / shape;
	return z * relative_log1p(product);
}

static inline double
extreme_reduce(const Forecast *forecast, double x)
{
	double shape = SHAPE(forecast);
	double z = standardize(x, LOCATION(forecast), SCALE(forecast));

	if (x >= forecast->upper)
		return INFINITY;
	if (shape * z == INFINITY)
	{
		/* If only z has overflowed, the product may still be small. */
		Logged distance = standard_distance(x, LOCATION(forecast), SCALE(forecast));

		return wide_value(wide_log1p(wide_make(fabs(shape), distance.log))) / shape;
	}
	return extreme_reduce_standard(z, shape);
}

/* The x whose reduced variable is h. */
static inline double
extreme_restore(const Forecast *forecast, double h)
{
	double shape = SHAPE(forecast);
	double power = shape * h;
	double x;

	if (shape == 0 || fabs(power) < 1)
		x = unstandardize(shape == 0 ? h : h * relative_expm1(power), LOCATION(forecast),
						  SCALE(forecast));
	else if (power < 700)
		x = unstandardize(expm1(power) / shape, LOCATION(forecast), SCALE(forecast));
	else
		x = LOCATION(forecast) +
			copysign(scale_logged(logged_exp(power - log(fabs(shape))), SCALE(forecast)), shape);
	return fmin(fmax(x, forecast->lower), forecast->upper);
}

/* exp(-h) dh/dx. At shape -1 it is constant, up to the end where h is infinite. */
static inline Wide
extreme_density(const Forecast *forecast, double h)
{
	double shape = SHAPE(forecast);

	return per_unit(wide_exp(shape == -1 ? 0 : -(1 + shape) * h), SCALE(forecast));
}

#endif
