/* Pieces of the gamma function and its kin, in forms that keep their digits at any size. */
#ifndef POOL_MATH_SPECIAL_H
#define POOL_MATH_SPECIAL_H

#include <float.h>

#include "math/wide.h"

#define LOG_ROOT_TWO_PI 0.918938533204672741780329736406
#define ROOT_PI 1.772453850905516027298167483341

/*
 * A non-negative number beside its logarithm. The value is exact where a double can hold it, which
 * a Wide's is not, and the logarithm takes over where the value has underflowed or overflowed.
 */
typedef struct Logged
{
	double value;
	double log;
} Logged;

static inline Logged
logged_of(double value)
{
	return (Logged){value, log(value)};
}

static inline Logged
logged_exp(double logarithm)
{
	return (Logged){exp(logarithm), logarithm};
}

/* a / b, for a >= 0 and b > 0. */
extern Logged logged_ratio(double a, double b);

/* Two numbers that sum to 1. */
typedef struct Shares
{
	Logged x;
	Logged y;
} Shares;

/* x and 1 - x. */
extern Shares shares_of(double x);

/* x / y = odds. */
extern Shares shares_of_odds(Logged odds);

/* P(Y <= x) and P(Y > x), or a level and its complement. Each has its own digits. */
typedef struct Tails
{
	Wide below;
	Wide above;
} Tails;

static inline Tails
tails_swapped(Tails tails)
{
	return (Tails){tails.above, tails.below};
}

/* From a lower tail that is not close to 1. */
static inline Tails
tails_from_below(Wide below)
{
	return (Tails){below, wide_of(fmax(0, 1 - wide_value(below)))};
}

/* Of the standard exponential distribution: 1 - exp(-t) and exp(-t). */
extern Tails exponential_tails(Logged t);

/* The t at which it has these tails. */
extern Logged exponential_inverse(Tails level);

/* Of the standard normal distribution. */
extern Tails normal_tails(double z);
extern double normal_inverse(Tails level);

static inline double
normal_log_density(double z)
{
	return -0.5 * z * z - LOG_ROOT_TWO_PI;
}

static inline double
normal_cdf(double z)
{
	return 0.5 * erfc(-z * M_SQRT1_2);
}

/* (exp(x) - 1) / x and ln(1 + x) / x, which are 1 at zero. */
static inline double
relative_expm1(double x)
{
	return x == 0 ? 1 : expm1(x) / x;
}

static inline double
relative_log1p(double x)
{
	return x == 0 ? 1 : log1p(x) / x;
}

/* ln Gamma(a + 1), less Stirling's approximation of it, for a > 0. */
extern double stirling_error(double a);

/* a ln(a / m) + m - a, given the excess m - a and ln m. It is never negative. */
extern double deviance(double a, double excess, double log_m);

/* Gamma(a + 1/2) / Gamma(a), for a > 0. */
extern double gamma_half_step(double a);

/* ln Gamma(1 + h) / h, for h > -1. */
extern double log_gamma_slope(double h);

/* The variance of T^h over the square of h E[T^h], for a standard exponential T and h > -1/2. */
extern Wide power_variance(double h);

#endif
