/* The summed log score of some rows as a function of a pool's parameters. */
#ifndef POOL_FIT_LIKELIHOOD_LIKELIHOOD_H
#define POOL_FIT_LIKELIHOOD_LIKELIHOOD_H

#include "fit/likelihood/batch.h"
#include "fit/rows/rows.h"

typedef struct View View;

typedef struct Likelihood
{
	const WeightFit *fit;
	double unit;         /* case weights are multiplied by this */
	double total_weight; /* after that, as is the constant */
	double constant;     /* the part of the sum that no parameter changes */
	double *appearances; /* in how many rows each component is present */
	bool complete;       /* every component is in every row */

	/* Only one block in this many is summed. It starts as 1. */
	int thinning;

	int n_views;
	View *views;
	Batch batch;
	double *space;
} Likelihood;

/*
 * The components are `count` by position, or those of `names`, which are in byte order and include
 * all in the rows. With `rescale`, the largest case weight becomes about 1.
 */
extern Likelihood *likelihood_create(const Rows *rows, int count, const char *const *names,
									 bool rescale);
extern void likelihood_release(Likelihood *likelihood);

/* The total weight of the blocks that are summed. */
extern double likelihood_weight(const Likelihood *likelihood);

/* Adds all but the constant to `sums`, by the point's weights and the logarithms of its shapes. */
extern void likelihood_add(Likelihood *likelihood, const Point *point, Objective *sums);

#endif
