/*
 * Clenshaw and Curtis's quadrature on [0, 1]. Its nodes include both ends, so no step of a monotone
 * function can hide from it, as one can beyond the outermost node of GSL's Gauss-Kronrod rules.
 */
#ifndef POOL_MATH_CHEBYSHEV_H
#define POOL_MATH_CHEBYSHEV_H

#define MAX_NODES 33
#define LAST_TERMS 4

typedef struct Rule
{
	int count;
	double nodes[MAX_NODES]; /* ascending */
	double weights[MAX_NODES];
	double last_terms[LAST_TERMS][MAX_NODES]; /* give the highest Chebyshev coefficients */
} Rule;

/* 3, 5, 9, 17 or 33. Each rule has the nodes of the one before. */
extern const Rule *rule_with(int nodes);

/* From the values at the nodes. The error is an estimate, and for smooth functions far too high. */
extern double rule_integrate(const Rule *rule, const double *values, double *error);

/* The derivative of the interpolant at 1, less that at 0. */
extern double rule_slope_change(const Rule *rule, const double *values);

/* Turns values at distinct points near the nodes into the interpolant's values at the nodes. */
extern void rule_resample(const Rule *rule, const double *points, double *values);

#endif
