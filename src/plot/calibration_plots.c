/* The plots of an observed share against a forecast one: coverage, reliability and margins. */
#include "plot/plot.h"

#include "check/band.h"
#include "plot/numeral.h"

/* In pixels. Plots with a diagonal are square, so that it runs at 45 degrees. */
#define PANEL_HEIGHT 280
#define SQUARE_SIDE 400
#define SQUARE_FIGURE_WIDTH 488
#define EMBEDDED_SIDE 240
#define DIFFERENCE_HEIGHT 120

/* Beyond this, single dots run together. */
#define MAX_DOTS 60

static const Style dotted_style = {MARK_DOT, BLUE, 2};
static const Style forecast_style = {MARK_LINE, VERMILION, 2, "7 3"};
static const Style bin_style = {MARK_LINE, BLUE, 1.2, .fade = 0.45};

/* Sets the band around the probability in a column, if the number of cases is known. */
static void
add_binomial_band(PlotRows *rows, Column probability)
{
	for (int i = 0; i < rows->count && rows->n_cases > 0; i++)
	{
		double *cell = rows->row[i].cell;
		Band band;

		check_interrupts();
		if (cell[probability] < 0 || cell[probability] > 1)
			continue;
		band = binomial_band(rows->n_cases, cell[probability]);
		cell[COLUMN_BAND_LOWER] = band.lower / (double) rows->n_cases;
		cell[COLUMN_BAND_UPPER] = band.upper / (double) rows->n_cases;
	}
}

static void
draw_curve(const Panel *panel, const PlotRows *rows, Column column, const Style *style)
{
	int count;
	Point *points = plot_rows_outline(rows, column, OUTLINE_JOINED, &count);

	panel_line(panel, style, points, count);
	if (count == 1 || (style->mark == MARK_DOT && count <= MAX_DOTS))
		for (int i = 0; i < count; i++)
			panel_dot(panel, style, points[i], 3.2);
	release(points);
}

typedef bool (*DrawBand)(const Panel *panel, const PlotRows *rows);

static bool
draw_joined_band(const Panel *panel, const PlotRows *rows)
{
	return plot_rows_draw_band(panel, rows, OUTLINE_JOINED);
}

/* A square panel from 0 to `reach`, with its band, its diagonal and its legend. */
static void
open_diagonal_panel(Panel *panel, const PlotRows *rows, double reach, DrawBand draw_band)
{
	Point diagonal[] = {{0, 0}, {reach, reach}};

	panel->x.range = panel->y.range = (Range){0, reach};
	plot_rows_include(rows, COLUMN_X, &panel->x.range);
	plot_rows_include(rows, COLUMN_OBSERVED, &panel->y.range);
	panel_open(panel, panel->figure->embedded ? EMBEDDED_SIDE : SQUARE_SIDE);
	plot_rows_legend(panel->figure, &dotted_style, draw_band(panel, rows));
	panel_line(panel, &reference_style, diagonal, COUNT_OF(diagonal));
}

/* Says what the plot shows, and where the observed share is farthest from the expected one. */
static const char *
describe_gap(const PlotRows *rows, Column expected, const char *subject)
{
	const double *worst = NULL;

	for (int i = 0; i < rows->count; i++)
	{
		const double *cell = rows->row[i].cell;

		if (worst == NULL || fabs(cell[COLUMN_OBSERVED] - cell[expected]) >
								 fabs(worst[COLUMN_OBSERVED] - worst[expected]))
			worst = cell;
	}
	if (worst == NULL)
		return format_text("%s, with no data.", subject);
	return format_text("%s. At the widest gap, %s was forecast and %s observed.", subject,
					   numeral_rounded(worst[expected], 3),
					   numeral_rounded(worst[COLUMN_OBSERVED], 3));
}

void
plot_quantile_coverage(ByteBuffer *out, PlotRows *rows, const char *title)
{
	Figure figure = figure_begin(title_or(title, "Quantile coverage"), SQUARE_FIGURE_WIDTH);
	Panel panel = {&figure, {"Quantile level"}, {"Share of outcomes at or below the quantile"}};

	plot_rows_keep_drawable(rows, COLUMN_BIT(COLUMN_OBSERVED));
	add_binomial_band(rows, COLUMN_X);
	open_diagonal_panel(&panel, rows, 1, draw_joined_band);
	draw_curve(&panel, rows, COLUMN_OBSERVED, &dotted_style);
	plot_rows_finish(
		&panel, rows,
		describe_gap(rows, COLUMN_X, "The share of outcomes below each forecast quantile"), out);
}

/* Each bin's extent, and a dot whose area is its number of cases, down to what is visible. */
static void
draw_reliability_bins(const Panel *panel, const PlotRows *rows)
{
	Range counts = {0, 1};

	plot_rows_include(rows, COLUMN_COUNT, &counts);
	for (int i = 0; i < rows->count; i++)
	{
		const double *cell = rows->row[i].cell;
		Point ends[] = {{cell[COLUMN_LOWER], cell[COLUMN_OBSERVED]},
						{cell[COLUMN_UPPER], cell[COLUMN_OBSERVED]}};
		double share =
			isfinite(cell[COLUMN_COUNT]) ? fmax(cell[COLUMN_COUNT] / counts.upper, 0) : 0;

		if (ends[0].x < ends[1].x)
			panel_line(panel, &bin_style, ends, COUNT_OF(ends));
		panel_dot(panel, &dotted_style, (Point){cell[COLUMN_X], cell[COLUMN_OBSERVED]},
				  fmax(2, 7 * sqrt(share)));
	}
}

/* A rare event would huddle in a corner of the unit square, so it gets a smaller round one. */
static double
reliability_reach(const PlotRows *rows)
{
	static const double reaches[] = {0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5};
	Range used = EMPTY_RANGE;

	plot_rows_include(rows, COLUMN_X, &used);
	plot_rows_include(rows, COLUMN_UPPER, &used);
	plot_rows_include(rows, COLUMN_OBSERVED, &used);
	for (int i = 0; i < COUNT_OF(reaches) && used.upper > 0; i++)
		if (used.upper <= reaches[i])
			return reaches[i];
	return 1;
}

static void
draw_reliability_diagram(ByteBuffer *out, Figure figure, PlotRows *rows)
{
	Panel panel = {&figure, {"Forecast probability"}, {"Observed frequency"}};

	/* An empty bin has no values, and is no fault to report. */
	for (int i = 0; i < rows->count; i++)
		if (rows->row[i].cell[COLUMN_COUNT] == 0 && isnan(rows->row[i].cell[COLUMN_OBSERVED]))
			rows->left_out--;
	plot_rows_keep_drawable(rows, COLUMN_BIT(COLUMN_OBSERVED));
	open_diagonal_panel(&panel, rows, reliability_reach(rows),
						rows->count <= MAX_DOTS ? plot_rows_draw_band_boxes : draw_joined_band);
	draw_curve(&panel, rows, COLUMN_OBSERVED, &data_style);
	if (rows->count > 0 && rows->count <= MAX_DOTS)
	{
		draw_reliability_bins(&panel, rows);
		if (!figure.embedded)
			figure_note(&figure,
						"A dot's area shows its number of cases, and its whiskers its bin.");
	}
	plot_rows_finish(
		&panel, rows,
		describe_gap(rows, COLUMN_X, "The frequency of the event at each forecast probability"),
		out);
}

void
plot_reliability_diagram(ByteBuffer *out, PlotRows *rows, const char *title)
{
	draw_reliability_diagram(
		out, figure_begin(title_or(title, "Reliability diagram"), SQUARE_FIGURE_WIDTH), rows);
}

void
plot_embedded_reliability_diagram(ByteBuffer *out, PlotRows *rows, const char *title)
{
	draw_reliability_diagram(out, figure_begin_embedded(title, EMBEDDED_WIDTH), rows);
}

/* The same rows, measured from the forecast; and a range for them with zero in the middle. */
static PlotRows
differences_of(const PlotRows *rows, Range *range)
{
	static const Column columns[] = {COLUMN_OBSERVED, COLUMN_BAND_LOWER, COLUMN_BAND_UPPER};
	PlotRows differences = {allocate_copy(rows->row, sizeof(PlotRow) * rows->count), rows->count};

	*range = (Range){-0.001, 0.001};
	for (int i = 0; i < rows->count; i++)
		for (int j = 0; j < COUNT_OF(columns); j++)
		{
			double *cell = differences.row[i].cell;

			cell[columns[j]] -= cell[COLUMN_FORECAST];
			range_include(range, cell[columns[j]]);
			range_include(range, -cell[columns[j]]);
		}
	return differences;
}

/* Two CDFs that differ by a few per cent look alike, so a second panel shows their difference. */
void
plot_marginal_calibration(ByteBuffer *out, PlotRows *rows, const char *title)
{
	Figure figure = figure_begin(title_or(title, "Marginal calibration"), FIGURE_WIDTH);
	Panel curves = {&figure, {NULL, EMPTY_RANGE}, {"Share at or below", UNIT_RANGE}};
	Panel gaps = {&figure, {"Threshold"}, {"Difference"}};
	Key keys[] = {
		{&dotted_style, "Observed"}, {&forecast_style, "Mean forecast"}, {&band_style, BAND_LABEL}};
	double top = round(figure.height) + 12;
	double lower_top = top + PANEL_HEIGHT - 20;
	PlotRows differences;

	plot_rows_keep_drawable(rows, COLUMN_BIT(COLUMN_OBSERVED) | COLUMN_BIT(COLUMN_FORECAST));
	add_binomial_band(rows, COLUMN_FORECAST);
	differences = differences_of(rows, &gaps.y.range);
	plot_rows_include(rows, COLUMN_X, &curves.x.range);
	plot_rows_include(rows, COLUMN_OBSERVED, &curves.y.range);
	plot_rows_include(rows, COLUMN_FORECAST, &curves.y.range);
	gaps.x.range = curves.x.range;

	panel_lay_out(&gaps, lower_top, DIFFERENCE_HEIGHT);
	curves.left_margin = gaps.left_margin;
	panel_lay_out(&curves, top, PANEL_HEIGHT - 60);
	gaps.left_margin = curves.left_margin;
	panel_lay_out(&gaps, lower_top, DIFFERENCE_HEIGHT);

	panel_draw_frame(&curves);
	draw_curve(&curves, rows, COLUMN_OBSERVED, &dotted_style);
	draw_curve(&curves, rows, COLUMN_FORECAST, &forecast_style);
	panel_draw_frame(&gaps);
	figure_legend(&figure, keys, plot_rows_draw_band(&gaps, &differences, OUTLINE_JOINED) ? 3 : 2);
	panel_level_line(&gaps, &forecast_style, 0);
	draw_curve(&gaps, &differences, COLUMN_OBSERVED, &dotted_style);
	plot_rows_finish(
		&curves, rows,
		describe_gap(rows, COLUMN_FORECAST,
					 "The share of outcomes below each threshold, and the mean forecast of it"),
		out);
}
