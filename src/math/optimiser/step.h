/* The step that maximises the quadratic model within the bounds of each axis. */
#ifndef POOL_MATH_OPTIMISER_STEP_H
#define POOL_MATH_OPTIMISER_STEP_H

#include "math/optimiser/quadratic.h"

typedef struct Step
{
	double *move;     /* in each of the scaled coordinates */
	double gain;      /* that the model promises; NaN if its numbers are not finite */
	double slope;     /* of the objective along the move */
	bool firm;        /* the model is concave, and far from singular */
	double curvature; /* the least of any variable, given those before it; zero if not concave */
} Step;

/* `model` is room for the work. */
extern void find_step(const Scaling *scaling, Quadratic *model, Step *step);

#endif
