#include "fit/likelihood/by_row.h"

#include <float.h>

bool
keep_set_positive(Batch *batch, int row, const bool *in_set)
{
	double weight = 0;
	double largest = 0;
	bool all = true;

	for (int i = 0; i < batch->width; i++)
		if (in_set[i])
		{
			weight += batch->weights[batch_place(batch, i, row)];
			largest = fmax(largest, batch->point->shares[batch->positions[i]]);
		}
		else if (cell_number(batch, i, 0, row) != ABSENT)
			all = false;

	for (int i = 0; !all && i < batch->width; i++)
		if (in_set[i] && batch->norms[batch_place(batch, i, row)] > 0)
		{
			double *scale = &batch->sums->set_scale[batch->positions[i]];

			*scale = fmin(*scale, largest);
		}
	return weight > 0;
}

static void
store_row(Batch *batch, int row, const Jet *score)
{
	double weight = batch->case_weights[row];
	int first = batch->point->n_components;

	for (int mean = 0; mean < 2; mean++)
	{
		batch->slopes[mean][row] = weight * score->slope[mean];
		batch->bends[2 * mean][row] = weight * score->bend[mean][mean];
	}
	batch->bends[1][row] = weight * score->bend[0][1];
	for (int shape = 0; shape < batch->point->n_shapes; shape++)
	{
		const double *bends = score->bend[JET_SHAPE + shape];

		batch->crosses[shape][0][row] = weight * bends[0];
		batch->crosses[shape][1][row] = weight * bends[1];
		batch->sums->gradient[first + shape] += weight * score->slope[JET_SHAPE + shape];
		for (int other = 0; other <= shape; other++)
			batch_add_hessian(batch, first + shape, first + other,
							  weight * bends[JET_SHAPE + other]);
	}
}

int
score_by_row(Batch *batch, ScoreRow score_row, void *context)
{
	for (int row = 0; row < batch->count; row++)
	{
		double weight = batch->case_weights[row];
		RowScore result = {0};

		check_interrupts();
		if (weight > 0)
			result = score_row(batch, row, context);
		else
			for (int i = 0; i < batch->width; i++)
				batch->features[0][i * batch->pitch + row] =
					batch->features[1][i * batch->pitch + row] = 0;
		batch->sums->value += weight * result.score.value;
		batch->sums->rounding +=
			8 * DBL_EPSILON * weight * (result.size + fabs(result.score.value));
		store_row(batch, row, &result.score);
	}
	return 2;
}
