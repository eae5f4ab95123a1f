/* The plot of a PIT or rank histogram. */
#include "plot/plot.h"

#include "plot/numeral.h"

/* In pixels. */
#define PANEL_HEIGHT 280
#define EMBEDDED_HEIGHT 124

/* Beyond this, single bars run together. */
#define MAX_BARS 100

static const Style bar_style = {MARK_AREA, SKY};

static void
draw_bars(const Panel *panel, const PlotRows *rows)
{
	double base = axis_position_within(&panel->y, 0);
	ByteBuffer steps = {0};

	for (int i = 0; i < rows->count; i++)
	{
		const double *cell = rows->row[i].cell;
		double left = axis_position_within(&panel->x, cell[COLUMN_X]);
		double right = axis_position_within(&panel->x, cell[COLUMN_UPPER]);
		double gap = fmin(0.75, fabs(right - left) / 8);

		buffer_format(&steps, "M%.1f %.1fV%.1fH%.1fV%.1fz", left + gap, base,
					  axis_position_within(&panel->y, cell[COLUMN_OBSERVED]), right - gap, base);
	}
	figure_path(panel->figure, &bar_style, steps.data);
}

static void
draw_merged_bars(const Panel *panel, const PlotRows *rows)
{
	int count;
	Point *tops = plot_rows_outline(rows, COLUMN_OBSERVED, OUTLINE_STEPPED, &count);
	Point *bases = allocate_copy(tops, sizeof(Point) * count);

	for (int i = 0; i < count; i++)
		bases[i].y = 0;
	panel_area(panel, &bar_style, bases, tops, count);
	release(tops);
	release(bases);
}

static const char *
describe_histogram(const PlotRows *rows, const char *kind)
{
	Range densities = EMPTY_RANGE;

	if (rows->count == 0)
		return format_text("A %s histogram with no data.", kind);
	plot_rows_include(rows, COLUMN_OBSERVED, &densities);
	return format_text("A %s histogram of %s, with densities from %s to %s. "
					   "Under calibration all are near 1.",
					   kind, numeral_count(rows->count, "bin"), numeral_rounded(densities.lower, 3),
					   numeral_rounded(densities.upper, 3));
}

static void
draw_histogram(ByteBuffer *out, Figure figure, PlotRows *rows, double height, double least_top,
			   bool of_ranks)
{
	const char *axis =
		of_ranks ? "Relative rank of the outcome" : "Probability integral transform (PIT)";
	Panel panel = {&figure, {axis, UNIT_RANGE}, {"Density", {0, least_top}}};

	plot_rows_keep_drawable(rows, COLUMN_BIT(COLUMN_UPPER) | COLUMN_BIT(COLUMN_OBSERVED));
	plot_rows_include(rows, COLUMN_X, &panel.x.range);
	plot_rows_include(rows, COLUMN_UPPER, &panel.x.range);
	plot_rows_include(rows, COLUMN_OBSERVED, &panel.y.range);
	plot_rows_include(rows, COLUMN_BAND_UPPER, &panel.y.range);
	panel_open(&panel, height);

	(rows->count <= MAX_BARS ? draw_bars : draw_merged_bars)(&panel, rows);
	plot_rows_legend(&figure, &bar_style, plot_rows_draw_band(&panel, rows, OUTLINE_STEPPED));
	panel_level_line(&panel, &reference_style, 1);
	plot_rows_finish(&panel, rows, describe_histogram(rows, of_ranks ? "rank" : "PIT"), out);
}

void
plot_pit_histogram(ByteBuffer *out, PlotRows *rows, const char *title)
{
	draw_histogram(out, figure_begin(title_or(title, "PIT histogram"), FIGURE_WIDTH), rows,
				   PANEL_HEIGHT, 1.6, false);
}

/* Nearly all histograms stay below 2, so those on one page share their scale. */
void
plot_embedded_histogram(ByteBuffer *out, PlotRows *rows, const char *title, bool of_ranks)
{
	draw_histogram(out, figure_begin_embedded(title, EMBEDDED_WIDTH), rows, EMBEDDED_HEIGHT, 2,
				   of_ranks);
}
