#include "plot/rows.h"

#include "check/tally.h"
#include "base/sort.h"
#include "plot/numeral.h"

/* The width in pixels of a band that has a single point. */
#define LONE_BAND_WIDTH 14

/* The same for the box of a bin that is narrow, or a single value. */
#define LEAST_BOX_WIDTH 6

PlotRows
plot_rows_create(int count)
{
	PlotRows rows = {.count = count};

	require_at_most("rows in a plot", count, MAX_PLOT_ROWS);
	rows.row = allocate(sizeof(PlotRow) * (count + 1));
	for (int i = 0; i < count; i++)
		for (int column = 0; column < N_COLUMNS; column++)
			rows.row[i].cell[column] = NAN;
	return rows;
}

static bool
has_columns(const PlotRow *row, unsigned needed)
{
	for (int column = 0; column < N_COLUMNS; column++)
		if ((needed & COLUMN_BIT(column)) && !isfinite(row->cell[column]))
			return false;
	return true;
}

static int
compare_x(const void *left, const void *right)
{
	const PlotRow *a = left;
	const PlotRow *b = right;

	return compare_numbers(a->cell[COLUMN_X], b->cell[COLUMN_X]);
}

void
plot_rows_keep_drawable(PlotRows *rows, unsigned needed)
{
	int kept = 0;

	for (int i = 0; i < rows->count; i++)
		if (has_columns(&rows->row[i], needed | COLUMN_BIT(COLUMN_X)))
			rows->row[kept++] = rows->row[i];
	rows->left_out += rows->count - kept;
	rows->count = kept;
	merge_sort(rows->row, kept, sizeof(PlotRow), compare_x);
}

void
plot_rows_include(const PlotRows *rows, Column column, Range *range)
{
	for (int i = 0; i < rows->count; i++)
		range_include(range, rows->row[i].cell[column]);
}

/* The number of cases, or else the sum of the counts; 0 if neither is known. */
static int64_t
plot_rows_cases(const PlotRows *rows)
{
	double total = 0;

	if (rows->n_cases > 0)
		return rows->n_cases;
	for (int i = 0; i < rows->count; i++)
		total += rows->row[i].cell[COLUMN_COUNT];
	return total >= 0 && total <= MAX_TALLY_CASES ? llround(total) : 0;
}

Point *
plot_rows_outline(const PlotRows *rows, Column column, Outline outline, int *count)
{
	Point *points = allocate(sizeof(Point) * (4 * rows->count + 1));

	*count = 0;
	for (int i = 0; i < rows->count; i++)
	{
		const double *cell = rows->row[i].cell;
		double next = i + 1 < rows->count ? rows->row[i + 1].cell[COLUMN_X] : INFINITY;
		double end = fmin(fmax(cell[COLUMN_UPPER], cell[COLUMN_X]), next);

		points[(*count)++] = (Point){cell[COLUMN_X], cell[column]};
		if (outline == OUTLINE_JOINED)
			continue;
		points[(*count)++] = (Point){end, cell[column]};
		if (end < next && isfinite(next))
		{
			points[(*count)++] = (Point){end, 0};
			points[(*count)++] = (Point){next, 0};
		}
	}
	return points;
}

static void
draw_lone_band(const Panel *panel, Point lower, Point upper)
{
	Style style = band_style;
	double x = axis_position_within(&panel->x, lower.x);

	style.mark = MARK_LINE;
	style.width = LONE_BAND_WIDTH;
	figure_line(panel->figure, &style, x, axis_position_within(&panel->y, lower.y), x,
				axis_position_within(&panel->y, upper.y));
}

bool
plot_rows_draw_band(const Panel *panel, const PlotRows *rows, Outline outline)
{
	PlotRows banded = {allocate_copy(rows->row, sizeof(PlotRow) * rows->count), rows->count};
	Point *lower;
	Point *upper;
	int count;

	plot_rows_keep_drawable(&banded, COLUMN_BIT(COLUMN_BAND_LOWER) | COLUMN_BIT(COLUMN_BAND_UPPER));
	lower = plot_rows_outline(&banded, COLUMN_BAND_LOWER, outline, &count);
	upper = plot_rows_outline(&banded, COLUMN_BAND_UPPER, outline, &count);
	if (count == 1)
		draw_lone_band(panel, lower[0], upper[0]);
	else
		panel_area(panel, &band_style, lower, upper, count);
	release(banded.row);
	release(lower);
	release(upper);
	return count > 0;
}

bool
plot_rows_draw_band_boxes(const Panel *panel, const PlotRows *rows)
{
	ByteBuffer steps = {0};

	for (int i = 0; i < rows->count; i++)
	{
		const double *cell = rows->row[i].cell;
		double left = axis_position_within(&panel->x, fmin(cell[COLUMN_LOWER], cell[COLUMN_X]));
		double right = axis_position_within(&panel->x, fmax(cell[COLUMN_UPPER], cell[COLUMN_X]));
		double padding = fmax(LEAST_BOX_WIDTH - (right - left), 0) / 2;

		if (cell[COLUMN_BAND_LOWER] <= cell[COLUMN_BAND_UPPER])
			buffer_format(&steps, "M%.1f %.1fH%.1fV%.1fH%.1fz", left - padding,
						  axis_position_within(&panel->y, cell[COLUMN_BAND_LOWER]), right + padding,
						  axis_position_within(&panel->y, cell[COLUMN_BAND_UPPER]), left - padding);
	}
	figure_path(panel->figure, &band_style, steps.data);
	return steps.length > 0;
}

void
plot_rows_finish(const Panel *panel, const PlotRows *rows, const char *description, ByteBuffer *out)
{
	Figure *figure = panel->figure;
	int64_t cases = plot_rows_cases(rows);

	if (rows->count == 0)
		panel_message(panel, "No data");
	if (cases > 0 && !figure->embedded)
		figure_note(figure, format_text("%s.", numeral_count(cases, "case")));
	if (rows->left_out > 0)
		figure_note(figure, format_text("Not drawn: %s with a missing or unbounded value.",
										numeral_count(rows->left_out, "row")));
	figure_end(figure, description, out);
}

void
plot_rows_legend(Figure *figure, const Style *data, bool banded)
{
	Key keys[] = {{data, "Observed"}, {&reference_style, "Calibrated"}, {&band_style, BAND_LABEL}};

	figure_legend(figure, keys, banded ? 3 : 2);
}
