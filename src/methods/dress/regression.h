/* Least squares of y on one x, in constant memory, from points or from other regressions. */
#ifndef POOL_METHODS_DRESS_REGRESSION_H
#define POOL_METHODS_DRESS_REGRESSION_H

#include "base/host.h"

/*
 * The means, and the triangular factor R of the centred columns (x, y). Rotations update R, so
 * nothing is squared and no sums are subtracted: any scale works, and a residual a billion times
 * smaller than the spread keeps its digits. Start from {0}.
 */
typedef struct Regression
{
	double weight;
	double origin[2]; /* the first point, which takes a large offset out of the means */
	double mean[2];   /* from the origin */
	double r_xx;
	double r_xy;
	double r_yy; /* the root of the residual sum of squares */
} Regression;

/* The weight is positive. */
extern void regression_add(Regression *regression, double x, double y, double weight);
extern void regression_merge(Regression *regression, const Regression *other);

typedef struct Line
{
	double intercept;
	double slope;           /* zero if x does not vary */
	double intercept_error; /* these two are NaN if x does not vary or the line is exact */
	double slope_error;
	double residual;    /* root mean square */
	bool exact;         /* the residuals are rounding noise */
	double least_sigma; /* a spread far above that noise, yet negligible beside the data */
} Line;

/* Needs a point. A line that doubles cannot hold is an error. */
extern Line regression_line(const Regression *regression);

#endif
