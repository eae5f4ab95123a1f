/* For likelihoods that go one row at a time, such as those of point masses and far tails. */
#ifndef POOL_FIT_LIKELIHOOD_BY_ROW_H
#define POOL_FIT_LIKELIHOOD_BY_ROW_H

#include "fit/likelihood/batch.h"
#include "fit/likelihood/jet.h"

static inline double
row_number(const Batch *batch, int plane, int row)
{
	return batch->rows[plane * batch->stride + row];
}

static inline double
cell_number(const Batch *batch, int column, int plane, int row)
{
	return batch->cells[column][plane * batch->stride + row];
}

static inline double
plane_mean(const Batch *batch, int plane, int row)
{
	double mean = 0;

	for (int i = 0; i < batch->width; i++)
		mean += batch->weights[batch_place(batch, i, row)] * cell_number(batch, i, plane, row);
	return mean;
}

/* For a mean in units of itself, given the component's number over the mean. */
static inline double
relative_feature(const Batch *batch, int column, int row, double ratio)
{
	return ((ratio < LARGEST_FEATURE ? ratio : LARGEST_FEATURE) - 1) *
		   batch->norms[batch_place(batch, column, row)];
}

/*
 * For components, marked by column, of which any positive weight gains a finite amount in this row:
 * tells the optimiser to keep their largest weight positive, and returns whether it is.
 */
extern bool keep_set_positive(Batch *batch, int row, const bool *in_set);

typedef struct RowScore
{
	Jet score;   /* less the row's constant */
	double size; /* of the terms that cancel in it */
} RowScore;

/* Sets the row's two features too. */
typedef RowScore (*ScoreRow)(Batch *batch, int row, void *context);

/* A RowForm's score: it adds the value and the derivatives by the shapes, and leaves two means. */
extern int score_by_row(Batch *batch, ScoreRow score_row, void *context);

#endif
