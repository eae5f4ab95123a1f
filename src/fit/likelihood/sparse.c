/* The chain rule of kernels/chain_rule.h, for a block in which most cells are absent. */
#include "fit/likelihood/batch.h"

/* A component that is present in the row. */
typedef struct Entry
{
	int position;
	double features[2];
	double norm;
} Entry;

/* By position, so that each term falls in the Hessian's lower triangle. */
static void
order_columns(const Batch *batch, int *order)
{
	int n_components = batch->point->n_components;
	int count = 0;

	for (int position = 0; position < n_components; position++)
		order[position] = -1;
	for (int column = 0; column < batch->width; column++)
		order[batch->positions[column]] = column;
	for (int position = 0; position < n_components; position++)
		if (order[position] >= 0)
			order[count++] = order[position];
}

static int
list_present(const Batch *batch, const int *order, int row, int n_means, Entry *entries)
{
	int count = 0;

	for (int rank = 0; rank < batch->width; rank++)
	{
		int i = order[rank];
		int place = i * batch->pitch + row;

		if (batch->cells[i][row] != ABSENT)
			entries[count++] =
				(Entry){batch->positions[i],
						{batch->features[0][place], n_means == 2 ? batch->features[1][place] : 0},
						batch->norms[place]};
	}
	return count;
}

static void
add_row(const Batch *batch, const int *order, int row, int n_means, int n_shapes)
{
	Entry entries[MAX_COMPONENTS];
	int count = list_present(batch, order, row, n_means, entries);
	bool has_two = n_means == 2;
	double slopes[2] = {batch->slopes[0][row], has_two ? batch->slopes[1][row] : 0};
	double bends[3] = {batch->bends[0][row], has_two ? batch->bends[1][row] : 0,
					   has_two ? batch->bends[2][row] : 0};

	for (const Entry *one = entries; one < entries + count; one++)
	{
		const double *x = one->features;
		double *hessian = &batch->sums->hessian[one->position * batch->n];
		double gradient = x[0] * slopes[0] + x[1] * slopes[1];
		double first = x[0] * bends[0] + x[1] * bends[1] - one->norm * slopes[0];
		double second = x[0] * bends[1] + x[1] * bends[2] - one->norm * slopes[1];

		batch->sums->gradient[one->position] += gradient;
		for (const Entry *other = entries; other <= one; other++)
			hessian[other->position] +=
				first * other->features[0] + second * other->features[1] - gradient * other->norm;
		for (int shape = 0; shape < n_shapes; shape++)
			batch_add_hessian(batch, batch->point->n_components + shape, one->position,
							  batch->crosses[shape][0][row] * x[0] +
								  batch->crosses[shape][1][row] * x[1]);
	}
}

void
sparse_chain_rule(const Batch *batch, int n_means, int n_shapes)
{
	int order[MAX_COMPONENTS];

	order_columns(batch, order);
	for (int row = 0; row < batch->count; row++)
	{
		check_interrupts();
		if (batch->case_weights[row] > 0)
			add_row(batch, order, row, n_means, n_shapes);
	}
}
