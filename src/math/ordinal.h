/* Bisection among the doubles themselves, which takes at most 64 steps at any scale. */
#ifndef POOL_MATH_ORDINAL_H
#define POOL_MATH_ORDINAL_H

#include <math.h>
#include <stdint.h>
#include <string.h>

/* How many doubles lie between zero and x, with x's sign. */
static inline int64_t
ordinal_of(double x)
{
	double size = fabs(x);
	int64_t bits;

	memcpy(&bits, &size, sizeof bits);
	return x < 0 ? -bits : bits;
}

/* The double halfway along the list from low to high; one of the two if they are neighbours. */
static inline double
ordinal_middle(double low, double high)
{
	int64_t a = ordinal_of(low);
	int64_t b = ordinal_of(high);
	int64_t middle = a / 2 + b / 2 + (a % 2 + b % 2) / 2;
	int64_t bits = middle < 0 ? -middle : middle;
	double size;

	memcpy(&size, &bits, sizeof size);
	return middle < 0 ? -size : size;
}

#endif
