/*
 * What the incomplete gamma and beta functions share outside the range where Rmath is sound. Both
 * measure the distance from the mean by the deviance D: the tail there is at most exp(-D).
 */
#ifndef POOL_MATH_SADDLEPOINT_H
#define POOL_MATH_SADDLEPOINT_H

#include "math/special.h"

/* Beyond this deviance the continued fractions need two dozen terms at most, at any shape. */
#define FAR_DEVIANCE 20
#define MAX_FRACTION_TERMS 100

/* From this shape on, the saddlepoint's relative error, of order shape^-1.5, is below 1e-12. */
#define HUGE_SHAPE 1e8

/* Below this argument the lower tail is a power law. */
#define TINY_ARGUMENT 1e-100

/* Below this shape the upper tail is proportional to it. Rmath is unsound near the smallest. */
#define TINY_SHAPE 1e-100

/* A tail that is smaller than this is not taken as the complement of the other. */
#define LOPSIDED 0.05

/*
 * b0 + a1 / (b1 + a2 / (b2 + ...)), by Lentz's method. Far in a tail no denominator is near zero.
 */
typedef struct Fraction
{
	double value;
	double forward;
	double backward;
	int terms;
	bool done;
} Fraction;

static inline Fraction
fraction_start(double b0)
{
	return (Fraction){.value = b0, .forward = b0};
}

static inline void
fraction_extend(Fraction *fraction, double a, double b)
{
	double change;

	fraction->backward = 1 / (b + a * fraction->backward);
	fraction->forward = b + a / fraction->forward;
	change = fraction->forward * fraction->backward;

	/* Only at the top of the doubles, where the first term is already exact. */
	if (!isnormal(change))
		change = 1;
	fraction->value *= change;
	fraction->done = fabs(change - 1) <= 2 * DBL_EPSILON || ++fraction->terms == MAX_FRACTION_TERMS;
}

static inline Tails
far_tails(Wide term, double fraction)
{
	return tails_from_below(wide_divide(term, wide_of(fraction)));
}

/* Lugannani and Rice's formula, with u the distance from the mean in standard deviations. */
static inline Tails
saddlepoint_tails(double distance, double u, double skewness)
{
	double w = copysign(sqrt(2 * distance), u);
	double shift = exp(normal_log_density(w)) * (fabs(w) < 1e-3 ? skewness / 6 : 1 / w - 1 / u);

	return (Tails){wide_of(normal_cdf(w) + shift), wide_of(normal_cdf(-w) - shift)};
}

/* The tails for a tiny shape, from those for TINY_SHAPE. */
static inline Tails
tiny_shape_tails(Tails anchor, double shape)
{
	return (Tails){WIDE_ONE, wide_scale(anchor.above, shape / TINY_SHAPE)};
}

/* The tails at exp(log_x), from those at TINY_ARGUMENT, where the lower one goes as x^power. */
static inline Tails
power_law_tails(Tails anchor, double log_x, double power)
{
	double fall = power * fmin(0, log_x - log(TINY_ARGUMENT));

	return (Tails){wide_multiply(anchor.below, wide_exp(fall)),
				   wide_add(anchor.above, wide_scale(anchor.below, -expm1(fall)))};
}

#endif
