#include "methods/dress/regression.h"

#include <float.h>
#include <math.h>

enum
{
	X,
	Y
};

/* hypot, at a fraction of its cost wherever the squares are safe. */
static inline double
length_of(double a, double b)
{
	double square = a * a + b * b;

	return square > 1e-280 && square < 1e280 ? sqrt(square) : hypot(a, b);
}

/* A Givens rotation folds the row (x, y) into R. */
static inline void
rotate_in(Regression *regression, double x, double y)
{
	if (x != 0)
	{
		double length = length_of(regression->r_xx, x);
		double cosine = regression->r_xx / length;
		double sine = x / length;
		double r_xy = regression->r_xy;

		regression->r_xx = length;
		regression->r_xy = cosine * r_xy + sine * y;
		y = cosine * y - sine * r_xy;
	}
	regression->r_yy = length_of(regression->r_yy, y);
}

/* The scatter of two sets is their own, and that of the gap between their means. */
void
regression_merge(Regression *regression, const Regression *other)
{
	Regression lighter = *other;
	double share;
	double root;
	double gap[2];

	/* Moving the heavier mean keeps the step short, and so its rounding error. */
	if (lighter.weight > regression->weight)
	{
		lighter = *regression;
		*regression = *other;
	}
	if (lighter.weight == 0)
		return;

	share = lighter.weight / (regression->weight + lighter.weight);
	root = sqrt(regression->weight * share);
	for (int i = X; i <= Y; i++)
	{
		gap[i] =
			(lighter.origin[i] - regression->origin[i]) + (lighter.mean[i] - regression->mean[i]);
		regression->mean[i] += share * gap[i];
	}
	regression->weight += lighter.weight;

	rotate_in(regression, root * gap[X], root * gap[Y]);
	if (lighter.r_xx != 0)
		rotate_in(regression, lighter.r_xx, lighter.r_xy);
	if (lighter.r_yy != 0)
		rotate_in(regression, 0, lighter.r_yy);
}

void
regression_add(Regression *regression, double x, double y, double weight)
{
	Regression point = {.weight = weight, .origin = {x, y}};

	regression_merge(regression, &point);
}

Line
regression_line(const Regression *regression)
{
	double root_weight = sqrt(regression->weight);
	double mean_x = regression->origin[X] + regression->mean[X];
	double mean_y = regression->origin[Y] + regression->mean[Y];
	double spread_y = length_of(regression->r_xy, regression->r_yy) / root_weight;
	bool x_varies = regression->r_xx / root_weight > 4 * DBL_EPSILON * fabs(mean_x);
	Line line = {.intercept_error = NAN, .slope_error = NAN};
	double size;

	line.slope = x_varies ? regression->r_xy / regression->r_xx : 0;
	line.intercept = mean_y - line.slope * mean_x;
	line.residual = x_varies ? regression->r_yy / root_weight : spread_y;

	/* The size of the terms of a prediction, which sets its rounding error. */
	size = fabs(mean_y) + fabs(line.slope * mean_x) + 16 * spread_y;
	if (!isfinite(size) || !isfinite(regression->r_xx) ||
		(x_varies && fabs(line.slope) < DBL_MIN &&
		 fabs(regression->r_xy) > 1e-8 * regression->r_yy))
		fail_with(FAIL_OUT_OF_RANGE, NULL, "Rescale the forecasts and the outcomes.",
				  "the regression of the outcomes on the forecasts is out of range for double "
				  "precision");

	line.exact = line.residual <= 2 * DBL_EPSILON * size;
	line.least_sigma = fmax(0x1p-36 * (size > 0 ? size : 1), DBL_MIN);
	if (x_varies && !line.exact)
	{
		line.slope_error = line.residual / regression->r_xx;
		line.intercept_error = length_of(line.residual / root_weight, line.slope_error * mean_x);
	}
	return line;
}
