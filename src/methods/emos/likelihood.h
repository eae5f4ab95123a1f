/* The summed score of EMOS, in the coordinates of a design. */
#ifndef POOL_METHODS_EMOS_LIKELIHOOD_H
#define POOL_METHODS_EMOS_LIKELIHOOD_H

#include "math/optimiser/optimiser.h"
#include "methods/emos/design.h"

typedef struct Workspace Workspace;

/*
 * The variables are the coefficients of the location's basis, those of the scale's, and then for
 * Student's t, 1 / df. Scores are in the design's unit, and the CRPS has its sign turned.
 */
typedef struct EmosLikelihood
{
	const Design *design;
	ErrorFamily family;
	bool by_crps;
	int64_t stride; /* it sums one case in this many */
	Workspace *workspace;
} EmosLikelihood;

extern EmosLikelihood emos_likelihood(const Design *design);

static inline int
first_variable(const Design *design, Equation equation)
{
	return equation == EQUATION_SCALE ? design->bases[EQUATION_LOCATION].rank : 0;
}

static inline int
df_variable(const Design *design)
{
	return design->bases[EQUATION_LOCATION].rank + design->bases[EQUATION_SCALE].rank;
}

static inline int
count_variables(const EmosLikelihood *likelihood)
{
	return df_variable(likelihood->design) + (likelihood->family == ERRORS_STUDENT_T);
}

/*
 * A Problem's function, whose context is an EmosLikelihood. It rules out any point where a scale is
 * below the design's precision.
 */
extern void emos_evaluate(void *context, const double *x, Objective *at);

#endif
