/*
 * A Cholesky factor that gains and loses variables in O(n^2). GSL's cannot be updated so, and
 * cannot be interrupted.
 */
#ifndef POOL_MATH_OPTIMISER_CHOLESKY_H
#define POOL_MATH_OPTIMISER_CHOLESKY_H

#include "base/host.h"

typedef struct Cholesky
{
	const double *matrix; /* n by n, symmetric */
	int n;
	double ridge; /* added to its diagonal */
	int count;    /* of the variables in the factor */
	int *members;
	double *lower; /* row i starts at i * n */
} Cholesky;

/* With no members yet. */
extern Cholesky cholesky_create(const double *matrix, int n);
extern void cholesky_release(Cholesky *factor);

/*
 * Returns the variable's pivot: its diagonal less what the members explain. It joins them only if
 * that is above `least`.
 */
extern double cholesky_add(Cholesky *factor, int variable, double least);
extern void cholesky_remove(Cholesky *factor, int place);

/* Starts afresh and adds every variable in turn. Returns the least pivot, or 0 if one is refused.
 */
extern double cholesky_factorise(Cholesky *factor, double least);

/* In place, on a vector in the order of the members. */
extern void cholesky_solve(const Cholesky *factor, double *vector);

/* v' M^-1 v, for such a vector, which it overwrites. */
extern double cholesky_inverse_form(const Cholesky *factor, double *vector);

extern double dot(const double *a, const double *b, int count);
extern void add_multiple(double *sum, const double *term, double factor, int count);

#endif
