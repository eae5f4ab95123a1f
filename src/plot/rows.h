/* The rows of any calibration diagnostic, as its plot reads them. */
#ifndef POOL_PLOT_ROWS_H
#define POOL_PLOT_ROWS_H

#include "plot/panel.h"

#define MAX_PLOT_ROWS 1000000

#define BAND_LABEL "95% range if calibrated"

typedef enum Column
{
	COLUMN_X, /* a level, a threshold, a mean probability, or where a histogram's bin begins */
	COLUMN_OBSERVED, /* a share or a density */
	COLUMN_FORECAST, /* the share that was forecast */
	COLUMN_LOWER,    /* the ends of a bin */
	COLUMN_UPPER,
	COLUMN_BAND_LOWER, /* the 95% range of COLUMN_OBSERVED under calibration */
	COLUMN_BAND_UPPER,
	COLUMN_COUNT,
} Column;

#define N_COLUMNS 8
#define COLUMN_BIT(column) (1u << (column))

/* NaN is a missing value. Users can write rows by hand, so any other value may occur too. */
typedef struct PlotRow
{
	double cell[N_COLUMNS];
} PlotRow;

typedef struct PlotRows
{
	PlotRow *row;
	int count;
	int left_out;
	int64_t n_cases; /* that the diagnostic saw; 0 if unknown */
} PlotRows;

/* With every value missing. */
extern PlotRows plot_rows_create(int count);

/* Keeps the rows in which x and the `needed` columns are finite, in order of x. */
extern void plot_rows_keep_drawable(PlotRows *rows, unsigned needed);

/* Widens the range to hold a column. */
extern void plot_rows_include(const PlotRows *rows, Column column, Range *range);

typedef enum Outline
{
	OUTLINE_JOINED,  /* one point at each x */
	OUTLINE_STEPPED, /* two, at the ends of the bin */
} Outline;

extern Point *plot_rows_outline(const PlotRows *rows, Column column, Outline outline, int *count);

/* Draws the band of those rows that have one, and says whether there were any. */
extern bool plot_rows_draw_band(const Panel *panel, const PlotRows *rows, Outline outline);

/* The same as a box across each bin, where a small bin's wide range says nothing of the next. */
extern bool plot_rows_draw_band_boxes(const Panel *panel, const PlotRows *rows);

/* The data, the reference line, and the band if there is one. */
extern void plot_rows_legend(Figure *figure, const Style *data, bool banded);

/* Notes the number of cases and of rows left out, and ends the figure. */
extern void plot_rows_finish(const Panel *panel, const PlotRows *rows, const char *description,
							 ByteBuffer *out);

#endif
