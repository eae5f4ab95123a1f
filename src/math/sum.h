/* Sums with twice a double's digits, so that neither the count nor the order of terms shows. */
#ifndef POOL_MATH_SUM_H
#define POOL_MATH_SUM_H

#include <math.h>

/* Start from {0}. An infinite term makes the sum infinite; NaN or both infinities make it NaN. */
typedef struct Sum
{
	double value; /* the double nearest to the sum */
	double rest;  /* what that leaves out; zero unless the value is finite */
} Sum;

/* Knuth's two-sum: a + b with its rounding error. */
static inline Sum
sum_of_two(double a, double b)
{
	double value = a + b;
	double b_part = value - a;
	double rest = (a - (value - b_part)) + (b - b_part);

	return (Sum){value, isfinite(rest) ? rest : 0};
}

static inline void
sum_add(Sum *sum, double term)
{
	Sum leading = sum_of_two(sum->value, term);

	*sum = sum_of_two(leading.value, leading.rest + sum->rest);
}

static inline void
sum_merge(Sum *sum, Sum other)
{
	sum_add(sum, other.value);
	sum_add(sum, other.rest);
}

#endif
