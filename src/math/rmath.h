/*
 * R's standalone math library, under names of our own: its header defines macros such as `beta`
 * and `sign`, so only rmath.c includes it. Distributions are in their standard form.
 */
#ifndef POOL_MATH_RMATH_H
#define POOL_MATH_RMATH_H

#include <stdbool.h>

typedef enum Tail
{
	TAIL_LOWER, /* P(Y <= x) */
	TAIL_UPPER, /* P(Y > x) */
} Tail;

/* Whether a probability is given or returned as itself or as its logarithm. */
typedef enum Scale
{
	SCALE_PLAIN,
	SCALE_LOG,
} Scale;

extern double rmath_log_gamma_1p(double x);
extern double rmath_log1pmx(double x);
extern double rmath_log_beta(double a, double b);
extern double rmath_digamma(double x);
extern double rmath_trigamma(double x);

extern double rmath_normal_tail(double z, Tail tail, Scale scale);
extern double rmath_normal_quantile(double p, Tail tail, Scale scale);

extern double rmath_beta_tail(double x, double a, double b, Tail tail, Scale scale);
extern double rmath_beta_log_density(double x, double a, double b);

extern double rmath_gamma_tail(double x, double shape, Tail tail, Scale scale);

extern double rmath_binomial_tail(double k, double trials, double p, Tail tail, Scale scale);

#endif
