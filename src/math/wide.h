/*
 * Non-negative numbers of unlimited range, for probabilities and densities far in a tail.
 *
 * A Wide is factor * exp(exponent). Ordinary numbers have a zero exponent, so they add and multiply
 * exactly as doubles do, at little more cost: a CDF of 0.25 stays 0.25, which it would not through
 * a logarithm. The factor is zero, infinite, or within WIDE_RANGE of 1.
 */
#ifndef POOL_MATH_WIDE_H
#define POOL_MATH_WIDE_H

#include <math.h>
#include <stdbool.h>

#define WIDE_RANGE 1e100

typedef struct Wide
{
	double factor;
	double exponent;
} Wide;

#define WIDE_ZERO ((Wide){0, 0})
#define WIDE_ONE ((Wide){1, 0})

/* factor * exp(exponent), for any factor >= 0 and any exponent. */
static inline Wide
wide_make(double factor, double exponent)
{
	if (factor >= 1 / WIDE_RANGE && factor <= WIDE_RANGE && fabs(exponent) < INFINITY)
		return (Wide){factor, exponent};
	if (factor == 0 || exponent == -INFINITY)
		return WIDE_ZERO;
	if (factor == INFINITY || exponent == INFINITY)
		return (Wide){INFINITY, 0};
	return (Wide){1, exponent + log(factor)};
}

static inline Wide
wide_of(double value)
{
	return wide_make(value, 0);
}

static inline Wide
wide_exp(double logarithm)
{
	return wide_make(1, logarithm);
}

static inline bool
wide_is_zero(Wide a)
{
	return a.factor == 0;
}

static inline double
wide_log(Wide a)
{
	return a.factor == 1 ? a.exponent : a.exponent + log(a.factor);
}

/* The nearest double, which may be zero or infinite. */
static inline double
wide_value(Wide a)
{
	if (a.exponent == 0)
		return a.factor;
	return fabs(a.exponent) < 700 ? a.factor * exp(a.exponent) : exp(wide_log(a));
}

static inline long double
long_value(Wide a)
{
	/* expl is slow to underflow. */
	return a.exponent == 0 ? a.factor : a.exponent < -11000 ? 0 : a.factor * expl(a.exponent);
}

/* exp(x) for a term beside 1, without the slow path that reports an underflow. */
static inline double
minor_exp(double x)
{
	return x < -700 ? 0 : exp(x);
}

static inline Wide
wide_add(Wide a, Wide b)
{
	if (a.exponent == b.exponent)
		return wide_make(a.factor + b.factor, a.exponent);
	if (a.factor == 0 || b.factor == INFINITY)
		return b;
	if (b.factor == 0 || a.factor == INFINITY)
		return a;
	if (a.exponent > b.exponent)
		return wide_make(a.factor + b.factor * minor_exp(b.exponent - a.exponent), a.exponent);
	return wide_make(b.factor + a.factor * minor_exp(a.exponent - b.exponent), b.exponent);
}

/* Zero times anything, infinity included, is zero. */
static inline Wide
wide_multiply(Wide a, Wide b)
{
	if (a.factor == 0 || b.factor == 0)
		return WIDE_ZERO;
	return wide_make(a.factor * b.factor, a.exponent + b.exponent);
}

static inline Wide
wide_scale(Wide a, double by)
{
	return wide_multiply(a, wide_of(by));
}

/* Zero over anything is zero. */
static inline Wide
wide_divide(Wide a, Wide b)
{
	if (a.factor == 0)
		return WIDE_ZERO;
	return wide_make(a.factor / b.factor, a.exponent - b.exponent);
}

/* a / b as a double. */
static inline double
wide_ratio(Wide a, Wide b)
{
	return wide_value(wide_divide(a, b));
}

static inline bool
wide_less(Wide a, Wide b)
{
	if (a.exponent == b.exponent || a.factor == 0 || b.factor == 0)
		return a.factor < b.factor;
	return wide_ratio(a, b) < 1;
}

/* a - b, or zero if b is the larger. It cancels as any subtraction does. */
static inline Wide
wide_subtract(Wide a, Wide b)
{
	double difference;

	if (b.factor == 0)
		return a;
	if (a.factor == 0)
		return WIDE_ZERO;
	if (a.exponent == b.exponent)
		difference = a.factor - b.factor;
	else
		difference = -a.factor * expm1(b.exponent - a.exponent + log(b.factor / a.factor));
	return difference > 0 ? wide_make(difference, a.exponent) : WIDE_ZERO;
}

/* ln p, given p and q = 1 - p: near 1 the digits are in q. */
static inline double
wide_log_share(Wide p, Wide q)
{
	double rest = wide_value(q);

	return rest < 0.25 ? log1p(-rest) : wide_log(p);
}

#endif
