/* What a forecast looks like: where it lives, its density as a curve, and its point masses. */
#ifndef POOL_PLOT_SHAPE_H
#define POOL_PLOT_SHAPE_H

#include "forecast/forecast.h"
#include "plot/panel.h"

typedef struct Shape
{
	Point *curve; /* the density, in order of x */
	int n_curve;
	Point *masses;
	int n_masses;
	bool binned;    /* the curve stands for point masses that are too many to draw */
	double peak;    /* of the curve */
	double height;  /* that it deserves: less than the peak if that is a pole or a thin spike */
	double outside; /* the probability beyond the view */
} Shape;

/* Where the forecast is worth drawing: all but its far tails. Finite, but it may be one point. */
extern Range shape_extent(const Forecast *forecast);

/* `view` is the range of the plot, which holds the forecast's own `extent`. */
extern Shape shape_trace(const Forecast *forecast, Range extent, Range view);

#endif
