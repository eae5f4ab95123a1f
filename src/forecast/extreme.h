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

/* The reduced variable at many points, and dh/dx. Outside the support they are of no use. */
static inline void
extreme_reduce_all(const Forecast *forecast, const double *x, int count, double *h, double *rates)
{
	for (int i = 0; i < count; i++)
	{
		double stretch = 1 + SHAPE(forecast) * ((x[i] - LOCATION(forecast)) / SCALE(forecast));

		rates[i] = stretch > DBL_MIN ? stretch : DBL_MIN;
	}
	vectors->log(h, rates, count);
	for (int i = 0; i < count; i++)
	{
		/* The rounding of the sum cancels between its logarithm and its excess over 1. */
		h[i] = (x[i] - LOCATION(forecast)) / SCALE(forecast) *
			   (rates[i] == 1 ? 1 : h[i] / (rates[i] - 1));
		rates[i] = 1 / (rates[i] * SCALE(forecast));
	}
}

/* The body is that of h. A steep end would need more digits of 1 + shape z than it has. */
static inline bool
extreme_curve(Curve *curve, double least, double most)
{
	curve->body[0] = extreme_restore(curve->forecast, least);
	curve->body[1] = extreme_restore(curve->forecast, most);
	return fabs(SHAPE(curve->forecast)) <= 1 && SCALE(curve->forecast) > 1e-100;
}

/* exp(-h) dh/dx. At shape -1 it is constant, up to the end where h is infinite. */
static inline Wide
extreme_density(const Forecast *forecast, double h)
{
	double shape = SHAPE(forecast);

	return per_unit(wide_exp(shape == -1 ? 0 : -(1 + shape) * h), SCALE(forecast));
}

#endif
