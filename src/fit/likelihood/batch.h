/*
 * One block at one point of the parameters, on its way to a gradient and a Hessian.
 *
 * Most likelihoods depend on the weights through at most two weighted means. Its derivatives
 * by those two are a few numbers for each row; a "feature" is a mean's derivative by one weight.
 * So a likelihood fills in those, and one kernel applies the chain rule for all.
 */
#ifndef POOL_FIT_LIKELIHOOD_BATCH_H
#define POOL_FIT_LIKELIHOOD_BATCH_H

#include "forecast/forecast.h"
#include "model/model.h"
#include "math/optimiser/optimiser.h"
#include "fit/rows/block.h"

/* A feature is cut off here, so that squares stay finite. Only a weight of nearly 0 gets so far. */
#define LARGEST_FEATURE 1e140

/* The same for a derivative of a log density by ln c. */
#define LARGEST_SLOPE 1e140

/*
 * The weights of all components, then the logarithms of the shapes: alpha and beta, one or more
 * spreads, or the sum of a generalized pool's weights.
 */
typedef struct Point
{
	int n_components;
	double *weights; /* sum to 1 */
	double *shares;  /* of each component's group */
	const int *group_of;
	bool weights_vary; /* otherwise no derivative by them is needed */
	int n_shapes;      /* zero, with the linear link, for the linear pool */
	double *shapes;
	Link link;
} Point;

typedef struct Batch
{
	const Point *point;
	Objective *sums; /* by the weights, and then by the logarithms of the shapes */
	int n;           /* of those */

	void *shared; /* the method's own, for all rows at this point */

	double total_weight; /* of its rows */
	int count;           /* of rows, a multiple of BLOCK_LANES */
	int width;
	int stride; /* from one plane of the block to the next */
	const double *rows;
	const double **cells; /* by column */
	const int *positions; /* by column */
	Forecast *const
		*opened; /* forecasts that it holds, by column and row; NULL for plain families */

	/*
	 * Each component's weight among those present, and the derivative's factor: one over their
	 * total, or zero where the weight cannot matter. A block with no absent component has one
	 * vector of each for a column, which a `row_mask` of zero makes serve for all rows.
	 */
	bool ragged;
	int row_mask;
	double *weights;
	double *norms;

	/* Arrays by column have `pitch` rows. */
	int pitch;
	double *features[3]; /* the third is spare */

	/* Arrays by row. All derivatives have been multiplied by the case weight. */
	double *case_weights;
	double *slopes[2];
	double *bends[3];      /* by the first mean twice, by both, and by the second twice */
	double *crosses[2][2]; /* by shape and mean */
	double *scratch[4];
	double *products; /* by column */
} Batch;

static inline int
batch_place(const Batch *batch, int column, int row)
{
	return column * batch->pitch + (row & batch->row_mask);
}

static inline void
batch_add_hessian(const Batch *batch, int i, int j, double term)
{
	batch->sums->hessian[i > j ? i * batch->n + j : j * batch->n + i] += term;
}

extern void sparse_chain_rule(const Batch *batch, int n_means, int n_shapes);

#endif
