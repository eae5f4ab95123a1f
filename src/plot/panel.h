/* A framed pair of axes in a figure, and what is drawn in it in the units of the data. */
#ifndef POOL_PLOT_PANEL_H
#define POOL_PLOT_PANEL_H

#include "plot/axis.h"
#include "plot/figure.h"

typedef struct Point
{
	double x;
	double y;
} Point;

/* The caller sets the figure, and the title and range of each axis that it wants. */
typedef struct Panel
{
	Figure *figure;
	Axis x;
	Axis y;
	Axis right;          /* a second vertical axis */
	double left_margin;  /* at least: to line up with another panel, or for labels of rows */
	double right_margin; /* the same */
} Panel;

/* The two halves of panel_open, for panels that must agree on their margins before they draw. */
extern void panel_lay_out(Panel *panel, double top, double height);
extern void panel_draw_frame(Panel *panel);

/* Draws the axes below what the figure holds so far. */
extern void panel_open(Panel *panel, double height);

/* Across the whole panel. */
extern void panel_level_line(const Panel *panel, const Style *style, double y);

/* Points are in order of x. A line is cut where it leaves by the top. */
extern void panel_line(const Panel *panel, const Style *style, const Point *points, int count);
extern void panel_area(const Panel *panel, const Style *style, const Point *lower,
					   const Point *upper, int count);

extern void panel_dot(const Panel *panel, const Style *style, Point point, double radius);

/* Words in the middle of a panel that has nothing else to show. */
extern void panel_message(const Panel *panel, const char *text);

#endif
