/* The rows of BMA's mixture, which are those of an SLP of unit normals. */
#include "fit/rows/rows.h"
#include "methods/bma/bma.h"
#include "methods/slp/slp.h"

void
bma_add_residuals(Rows *rows, const double *residuals, int count, double case_weight)
{
	Reduced row;

	require_at_most("components", count, MAX_COMPONENTS);
	row.count = 0;
	for (int i = 0; i < count; i++)
		if (!isnan(residuals[i]))
			row.ids[row.count++] = i;
	if (row.count == 0 || case_weight == 0)
	{
		rows_skip(rows);
		return;
	}
	rows_require_length(rows, count);
	if (rows->options.weighting == WEIGHTS_FIXED)
		rows_drop_weightless(rows, NULL, &row);

	row.form = &normal_rows;
	row.row[0] = case_weight;
	for (int i = 0; i < row.count; i++)
	{
		if (isinf(residuals[row.ids[i]]))
			fail(FAIL_OUT_OF_RANGE, "the error of a member's forecast is too large for a double");
		row.cells[0][i] = fabs(residuals[row.ids[i]]);
		row.cells[1][i] = 0;
	}
	rows_append(rows, &row);
}

/* Kept where the bounds of a spread, as multiples of it, are still ordinary doubles. */
double
bma_typical_residual(const Rows *rows)
{
	Wide squares = WIDE_ZERO;
	Wide weights = WIDE_ZERO;

	for (const RowBlock *block = rows->chains[0].head; block != NULL; block = block->next)
		for (int column = 0; column < block->width; column++)
		{
			check_interrupts();
			for (int row = block->first; row < block->end; row++)
			{
				double residual = block_column(block, column)[row];
				Wide weight = wide_of(block_row_plane(block, 0)[row]);

				if (residual == ABSENT)
					continue;
				squares = wide_add(squares, wide_scale(wide_scale(weight, residual), residual));
				weights = wide_add(weights, weight);
			}
		}
	if (wide_is_zero(squares))
		return 1;
	return fmax(1e-290, fmin(exp(0.5 * wide_log(wide_divide(squares, weights))), 1e290));
}
