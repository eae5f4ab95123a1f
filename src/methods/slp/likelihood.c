/* The densities of an SLP's components, which must be evaluated afresh at each c. */
#include "methods/slp/slp.h"

#include "fit/kernels/kernel.h"
#include "fit/likelihood/by_row.h"

static double
limited(double derivative)
{
	return fmax(-LARGEST_SLOPE, fmin(derivative, LARGEST_SLOPE));
}

static void
set_cell(Batch *batch, int column, int row, double c, double log_c)
{
	const double *cell = batch->cells[column] + row;
	const Forecast *forecast =
		batch->opened != NULL ? batch->opened[column * batch->count + row] : NULL;
	double median = cell[batch->stride];
	double offset = (row_number(batch, 1, row) - median) / c;
	int at = column * batch->pitch + row;
	Forecast space;
	Split split;

	if (forecast == NULL)
	{
		forecast_open(&space, cell_forecast(cell, batch->stride));
		forecast = &space;
	}

	/* The sum could round to just outside the support, and a row that was possible would not be. */
	forecast_split(forecast, c == 1 ? row_number(batch, 1, row) : median + offset,
				   WANT_DENSITY | WANT_SLOPES, &split);
	batch->features[0][at] = wide_log(split.density) - log_c;
	batch->features[1][at] = limited(-1 - offset * split.slope);
	batch->features[2][at] = limited(offset * (split.slope + offset * split.curvature));
}

static int
score_spreads(Batch *batch)
{
	const Point *point = batch->point;

	for (int column = 0; column < batch->width; column++)
	{
		double c = point->shapes[point->n_shapes > 1 ? batch->positions[column] : 0];
		double log_c = log(c);

		for (int row = 0; row < batch->count; row++)
		{
			bool present = batch->cells[column][row] != ABSENT;
			int at = column * batch->pitch + row;

			check_interrupts();
			batch->features[0][at] = present ? 0 : -INFINITY;
			batch->features[1][at] = batch->features[2][at] = 0;
			if (present && batch->case_weights[row] > 0)
				set_cell(batch, column, row, c, log_c);
		}
	}
	chosen_kernel()->spread(batch);
	return 1;
}

static int
score_normals(Batch *batch)
{
	chosen_kernel()->normal_densities(batch);
	chosen_kernel()->spread(batch);
	return 1;
}

const RowForm normal_rows = {2, 1, score_normals};
const RowForm spread_rows = {3, 2, score_spreads, .holds_forecasts = true, .opens_forecasts = true};
