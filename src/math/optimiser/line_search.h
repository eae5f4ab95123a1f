/* The state of a climb, and the kinds of move that it can make. Each says whether it moved. */
#ifndef POOL_MATH_OPTIMISER_LINE_SEARCH_H
#define POOL_MATH_OPTIMISER_LINE_SEARCH_H

#include "math/optimiser/step.h"

/* How a share has been moving. */
typedef struct Trend
{
	double change; /* of its logarithm, in the last step */
	int steps;     /* for which it has changed much, and in that direction */
	bool lift_failed;
} Trend;

typedef struct Search
{
	const Problem *problem;
	Optimum *best;
	double *proposal;
	Objective at_proposal;
	Scaling scaling;
	Quadratic model;
	Step step;
	Trend *trends;   /* by variable */
	double gains[2]; /* of the last move and the one before */
	bool polishing;  /* the last step began within the tolerance */
	bool stuck;      /* a line search has failed */
	int hopeless_steps;
} Search;

extern void search_evaluate(const Problem *problem, const double *x, Objective *at);

/* A smaller difference between two values means nothing. */
extern double value_noise(const Search *search);

/* Moves to search->proposal if the objective there gains at least `demand`. */
extern bool try_proposal(Search *search, double demand);

/* The same for a fraction of the step. */
extern bool try_point(Search *search, double fraction, double demand);

extern bool line_search(Search *search);
extern bool lift_shares(Search *search);
extern bool extend_trends(Search *search);

/*
 * Rules out the moves that would need a share between zero and LEAST_SHARE. Returns
 * whether there were any: the maximum is then out of reach.
 */
extern bool hold_least_shares(Scaling *scaling);

#endif
