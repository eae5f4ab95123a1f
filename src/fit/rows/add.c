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

bool
rows_drop_weightless(const Rows *rows, const Dist **present, Reduced *row)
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

/* Fixed weights may leave out the names that predictions are told to ignore. */
static bool
is_ignored(const Rows *rows, const Dist *component)
{
	const FitOptions *options = &rows->options;

	return options->unseen == UNSEEN_IGNORE && options->weights.names != NULL &&
		   component->family == FAMILY_NAMED &&
		   option_value_for(&options->weights, 0, dist_label(component)) == NULL;
}

static void
add_to_record(Rows *rows, const Dist *const *present, double y, Reduced *row)
{
	reduce_to_scores(&rows->options, present, y, row);
	rows_append_aside(rows, CHAIN_SCORES, row);
	if (rows_form_of(rows, CHAIN_LINEAR) != NULL && reduce_linearly(LINK_LINEAR, present, y, row))
		rows_append_aside(rows, CHAIN_LINEAR, row);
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
		if (components[i] == NULL || is_ignored(rows, components[i]))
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
	dropped = rows->options.weighting == WEIGHTS_FIXED && rows_drop_weightless(rows, present, &row);

	row.row[0] = case_weight;
	if (keeps_record(&rows->options))
		add_to_record(rows, present, y, &row);
	if (!rows_fit(rows)->reduce(rows->options.link, present, y, &row))
	{
		rows_leave_out(rows);
		return;
	}
	for (int i = 0; row.form->holds_forecasts && i < row.count; i++)
		store_forecast(&row.cells[2][i],
					   rows_keep_forecast(rows, row.form, without_labels(present[i])));
	rows_append(rows, &row);
	if (dropped)
		component_names_sweep(&rows->names);
}
