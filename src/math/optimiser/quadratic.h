/*
 * The objective's quadratic model in some of the scaled coordinates, rescaled so that each has a
 * curvature near 1. The top tier's shares keep their sum, so steps are orthogonal to `normal`.
 */
#ifndef POOL_MATH_OPTIMISER_QUADRATIC_H
#define POOL_MATH_OPTIMISER_QUADRATIC_H

#include "math/optimiser/scaling.h"

typedef struct Quadratic
{
	int n;
	int *variables;   /* the caller fills these in, and n */
	double *scale;    /* a step in the scaling is a step here divided by this */
	double *normal;   /* of length 1, or zero if there are no shares */
	double *gradient; /* with no part along the normal */
	double *matrix;   /* minus the Hessian, with the normal as an eigenvector of eigenvalue 1 */
} Quadratic;

extern Quadratic quadratic_create(int most_variables);
extern void quadratic_release(Quadratic *model);
extern void quadratic_fill(Quadratic *model, const Scaling *scaling);

/* Takes away the part of a vector along the normal. */
extern void quadratic_project(const Quadratic *model, double *vector);

#endif
