/* A row's arrival: matching its components to those of the rows before. */
#include "fit/rows/reduce.h"
#include "fit/rows/rows.h"

#include "base/require.h"

static _Noreturn void
fail_mixed_names(const char *detail)
{
	fail_with(FAIL_DATA, detail, "Label every component with dist_named, or none.",
			  "named and unnamed components cannot be mixed in a fit");
}

void
rows_require_length(Rows *rows, int length)
{
	static const char *const any_name = "";

	if (rows->length == length)
		return;
	if (rows->length == 0)
		options_check_components(&rows->options, length, length == BY_NAME ? &any_name : NULL);
	else if (rows->length == BY_NAME || length == BY_NAME)
		fail_mixed_names("The components of one row have names, and those of another have none.");
	else
		fail_with(FAIL_ARRAY_SHAPE,
				  format_text("One row has %d and another has %d.", rows->length, length),
				  "Put NULL in the place of an absent component, or label each with dist_named.",
				  "arrays of unnamed components must all have the same length");
	rows->length = length;
}

double
rows_fixed_weight(const Rows *rows, int position, const char *name)
{
	const double *weight;

	if (rows->options.weighting != WEIGHTS_FIXED)
		return 1;
	weight = option_value_for(&rows->options.weights, position, name);
	if (weight == NULL)
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Give it a weight of 0 to leave it out.",
				  "option \"weights\" has no weight for the component \"%s\"", name);
	return *weight;
}

/* `present` arrives with the labels, and leaves without them. */
static void
identify_by_name(Rows *rows, const Dist **present, Reduced *row)
{
	uint8_t seen[MAX_IDS / 8 + 1] = {0};
	int guess = 0;

	for (int i = 0; i < row->count; i++)
	{
		const char *name = dist_label(present[i]);
		int id = component_names_id(&rows->names, rows->arena, name, guess);

		if (seen[id / 8] & 1 << id % 8)
			fail_with(FAIL_DATA, NULL,
					  "Check for duplicate rows, or a GROUP BY that lacks a column.",
					  "component \"%s\" appears twice in one row", name);
		seen[id / 8] |= 1 << id % 8;
		row->ids[i] = id;
		present[i] = dist_unlabelled(present[i]);
		guess = id + 1;
	}
}

/*
 * A pool drops a component of weight zero, with its point masses, unless it has no other. Returns
 * whether any was dropped. `present` may be NULL.
 */
static bool
drop_weightless(const Rows *rows, const Dist **present, Reduced *row)
{
	int count = row->count;
	int kept = 0;

	for (int i = 0; i < count; i++)
	{
		int id = row->ids[i];
		const char *name = rows->length == BY_NAME ? rows->names.entries[id].name : NULL;

		if (rows_fixed_weight(rows, id, name) == 0)
			continue;
		if (present != NULL)
			present[kept] = present[i];
		row->ids[kept++] = id;
	}
	if (kept > 0)
		row->count = kept;
	return row->count < count;
}

void
rows_add(Rows *rows, const Dist *const *components, int count, double y, double case_weight)
{
	const Dist *present[MAX_COMPONENTS];
	Reduced row;
	int n_named = 0;
	bool dropped;

	row.count = 0;
	for (int i = 0; i < count; i++)
	{
		if (components[i] == NULL)
			continue;
		n_named += components[i]->family == FAMILY_NAMED;
		present[row.count] = components[i];
		row.ids[row.count++] = i;
	}
	if (row.count == 0 || case_weight == 0)
	{
		rows_skip(rows);
		return;
	}
	if (n_named > 0 && n_named < row.count)
		fail_mixed_names(
			format_text("A row has %d components, and names for %d.", row.count, n_named));

	rows_require_length(rows, n_named > 0 ? BY_NAME : count);
	if (n_named > 0)
		identify_by_name(rows, present, &row);
	dropped = rows->options.weighting == WEIGHTS_FIXED && drop_weightless(rows, present, &row);

	row.row[0] = case_weight;
	if (!reduce_row(rows->method, rows->options.link, present, y, &row))
	{
		rows_leave_out(rows);
		return;
	}
	for (int i = 0; row.kind == ROW_SPREAD && i < row.count; i++)
		store_forecast(&row.cells[2][i], rows_keep_forecast(rows, without_labels(present[i])));
	rows_append(rows, &row);
	if (dropped)
		component_names_sweep(&rows->names);
}

void
rows_add_residuals(Rows *rows, const double *residuals, int count, double case_weight)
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
		drop_weightless(rows, NULL, &row);

	row.kind = ROW_NORMAL;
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
rows_typical_residual(const Rows *rows)
{
	Wide squares = WIDE_ZERO;
	Wide weights = WIDE_ZERO;

	for (const RowBlock *block = rows->chains[ROW_NORMAL].head; block != NULL; block = block->next)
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
