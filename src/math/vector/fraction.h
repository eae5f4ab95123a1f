/*
 * The continued fractions of the incomplete gamma and beta functions, made ready for many points.
 * Each tail is a factor times 1 / (1 + c[0] t / (1 + c[1] t / ...)), and all points take as many
 * terms as the slowest one needs.
 */
#ifndef POOL_MATH_VECTOR_FRACTION_H
#define POOL_MATH_VECTOR_FRACTION_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_FRACTION_TERMS 400

/* Arrays of two are by Tail. */
typedef struct Fraction
{
	double a;
	double b;
	double log_factor;
	double border; /* beyond this point the upper tail is computed, and the lower is the rest */
	int n_terms;
	double terms[MAX_FRACTION_TERMS][2];
} Fraction;

/* False, or NULL, for shapes that would cost digits or too many terms. */
extern bool gamma_fraction(Fraction *fraction, double shape);

/* A query uses the same shapes in row after row, so the last few are kept. It lasts one call. */
extern const Fraction *beta_fraction(double a, double b);

#endif
