/* The step that maximises the quadratic model within a chart's bounds. */
#ifndef POOL_FIT_NEWTON_STEP_H
#define POOL_FIT_NEWTON_STEP_H

#include "fit/newton/quadratic.h"

typedef struct Step
{
	double *move;     /* in each of the chart's coordinates */
	double gain;      /* that the model promises; NaN if its numbers are not finite */
	double slope;     /* of the objective along the move */
	bool firm;        /* the model is concave, and far from singular */
	double curvature; /* the least of any variable, given those before it; zero if not concave */
} Step;

/* `model` is room for the work. */
extern void find_step(const Chart *chart, Quadratic *model, Step *step);

#endif
