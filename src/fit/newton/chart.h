/*
 * Coordinates around one point, in which a step of 1 is large and the objective is smooth.
 *
 * A positive variable moves in its logarithm. Shares move linearly, so that they can reach zero.
 * But where the objective depends on ratios among shares that are all small, it is far from
 * quadratic in them. Such shares form a tier. Its leader's coordinate scales the whole tier and
 * those below it, keeping their ratios, and the others move in units of the leader.
 */
#ifndef POOL_FIT_NEWTON_CHART_H
#define POOL_FIT_NEWTON_CHART_H

#include "fit/optimiser.h"

typedef struct Axis
{
	int tier;     /* of a share; 0 is the top, which has no leader */
	bool leads;   /* its tier */
	double unit;  /* the variable's change for a small step, over that step */
	double lower; /* how far one step may go */
	double upper;
} Axis;

typedef struct Chart
{
	const Problem *problem;
	const double *origin;
	Axis *axes;
	int n_tiers;
	int *leaders;     /* by tier */
	double *gradient; /* of the shares, less the multiplier of their sum */
	double *hessian;  /* both triangles */
} Chart;

extern Chart chart_create(const Problem *problem);
extern void chart_release(Chart *chart);

/* `x` must outlive the use of the chart. `last_gain` is what the step before promised. */
extern void chart_centre(Chart *chart, const double *x, const Evaluation *at, double last_gain);

/* The point at `fraction` of a step. A variable that a whole step takes to a bound is exactly on
 * it. */
extern void chart_point(const Chart *chart, const double *step, double fraction, double *x);

/* Divides the shares by their sum. */
extern void normalize_variables(const Problem *problem, double *x);

static inline bool
chart_is_top_share(const Chart *chart, int i)
{
	return chart->problem->variables[i].kind == VARIABLE_SHARE && chart->axes[i].tier == 0;
}

#endif
