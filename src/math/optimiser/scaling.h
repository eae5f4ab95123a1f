/*
 * Coordinates around one point, in which a step of 1 is large and the objective is smooth.
 *
 * A positive variable moves in its logarithm. Shares move linearly, so that they can reach zero.
 * But where the objective depends on ratios among shares that are all small, it is far from
 * quadratic in them. Such shares form a tier. Its leader's coordinate scales the whole tier and
 * those below it, keeping their ratios, and the others move in units of the leader.
 */
#ifndef POOL_MATH_OPTIMISER_SCALING_H
#define POOL_MATH_OPTIMISER_SCALING_H

#include "math/optimiser/optimiser.h"

typedef struct Axis
{
	int tier;     /* of a share; 0 is the top, which has no leader */
	bool leads;   /* its tier */
	double unit;  /* the variable's change for a small step, over that step */
	double lower; /* how far one step may go */
	double upper;
} Axis;

typedef struct Scaling
{
	const Problem *problem;
	const double *origin;
	Axis *axes;
	int n_tiers;
	int *leaders;     /* by tier */
	double *gradient; /* of the shares, less the multiplier of their sum */
	double *hessian;  /* both triangles */
} Scaling;

extern Scaling scaling_create(const Problem *problem);
extern void scaling_release(Scaling *scaling);

/* `x` must outlive the use of the scaling. `last_gain` is what the step before promised. */
extern void scaling_centre(Scaling *scaling, const double *x, const Objective *at,
						   double last_gain);

/* The point at `fraction` of a step. A variable that a whole step takes to a bound is exactly on
 * it. */
extern void scaling_point(const Scaling *scaling, const double *step, double fraction, double *x);

/* Divides the shares by their sum. */
extern void normalize_variables(const Problem *problem, double *x);

static inline bool
scaling_is_top_share(const Scaling *scaling, int i)
{
	return scaling->problem->variables[i].kind == VARIABLE_SHARE && scaling->axes[i].tier == 0;
}

#endif
