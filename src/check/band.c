#include "check/band.h"

#include <math.h>

#include "math/rmath.h"

/* The probability of k and all counts further into that tail. */
static double
tail_from(int64_t k, int64_t n, double p, Tail side)
{
	return rmath_binomial_tail((double) (side == TAIL_LOWER ? k : k - 1), (double) n, p, side,
							   SCALE_PLAIN);
}

/* The outermost count on one side whose tail is at least `tail`, by bisection. */
static double
range_end(int64_t n, double p, double tail, Tail side)
{
	int64_t inside = side == TAIL_LOWER ? n : 0;
	int64_t outside = side == TAIL_LOWER ? -1 : n + 1;

	while (inside - outside > 1 || outside - inside > 1)
	{
		int64_t middle = inside + (outside - inside) / 2;

		if (tail_from(middle, n, p, side) >= tail)
			inside = middle;
		else
			outside = middle;
	}
	return (double) inside;
}

Band
binomial_range(int64_t n, double p, double tail)
{
	return (Band){range_end(n, p, tail, TAIL_LOWER), range_end(n, p, tail, TAIL_UPPER)};
}

/* The median is within 1 of the mean, so the tail that points away from the mean is the one. */
double
binomial_tail_at(int64_t k, int64_t n, double p)
{
	return fmin(tail_from(k, n, p, (double) k < (double) n * p ? TAIL_LOWER : TAIL_UPPER), 0.5);
}
