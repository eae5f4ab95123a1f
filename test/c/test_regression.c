/* Least squares by rotations, against two passes in extended precision. */
#include <math.h>

#include "methods/dress/moving_regression.h"
#include "harness.h"

#define POINTS 300

static Line
line_by_two_passes(const double *x, const double *y, int count)
{
	long double mean_x = 0, mean_y = 0, xx = 0, xy = 0, squares = 0;

	for (int i = 0; i < count; i++)
	{
		mean_x += (long double) x[i] / count;
		mean_y += (long double) y[i] / count;
	}
	for (int i = 0; i < count; i++)
	{
		xx += (x[i] - mean_x) * (x[i] - mean_x);
		xy += (x[i] - mean_x) * (y[i] - mean_y);
	}
	for (int i = 0; i < count; i++)
		squares += powl(y[i] - mean_y - xy / xx * (x[i] - mean_x), 2);
	return (Line){
		.intercept = (double) (mean_y - xy / xx * mean_x),
		.slope = (double) (xy / xx),
		.intercept_error = (double) sqrtl(squares / count * (1.0L / count + mean_x * mean_x / xx)),
		.slope_error = (double) sqrtl(squares / count / xx),
		.residual = (double) sqrtl(squares / count),
	};
}

static void
check_line(const Regression *regression, Line expected)
{
	Line line = regression_line(regression);

	CHECK_NEAR(line.intercept, expected.intercept, 0, 1e-6 * expected.intercept_error, "intercept");
	CHECK_NEAR(line.slope, expected.slope, 1e-12, 0, "slope");
	CHECK_NEAR(line.residual, expected.residual, 1e-9, 0, "residual");
	CHECK_NEAR(line.intercept_error, expected.intercept_error, 1e-9, 0, "intercept's error");
	CHECK_NEAR(line.slope_error, expected.slope_error, 1e-9, 0, "slope's error");
}

static void
draw_points(double *x, double *y, double offset, double scale, double noise)
{
	for (int i = 0; i < POINTS; i++)
	{
		double z = random_normal();

		x[i] = scale * (offset + z);
		y[i] = scale * (offset + 2 * z + noise * random_normal());
	}
}

static void
any_scale_offset_and_split_gives_the_same_line(void)
{
	for (int turn = 0; turn < 200; turn++)
	{
		double x[POINTS], y[POINTS];
		Regression parts[3] = {{0}};

		draw_points(x, y, random_log_uniform(1, 1e9), random_log_uniform(1e-200, 1e200),
					random_log_uniform(1e-3, 1));
		for (int i = 0; i < POINTS; i++)
			regression_add(&parts[random_below(1 + turn % 3)], x[i], y[i], 1);
		regression_merge(&parts[1], &parts[0]);
		regression_merge(&parts[2], &parts[1]);
		check_line(&parts[2], line_by_two_passes(x, y, POINTS));
	}
}

static void
an_outlier_that_has_left_the_frame_leaves_no_trace(void)
{
	double x[POINTS], y[POINTS];
	MovingRegression moving = moving_regression_make(NULL, 50 * sizeof(Regression));
	int first = 0;

	draw_points(x, y, 280, 1, 1);
	x[20] = y[21] = 1e150;
	for (int last = 0; last < POINTS; last++)
	{
		int length = 10 + random_below(30);
		Regression total;

		moving_regression_add(&moving, x[last], y[last]);
		for (; last - first >= length; first++)
			moving_regression_drop_oldest(&moving);
		total = moving_regression_total(&moving);
		if (first > 21)
			check_line(&total, line_by_two_passes(x + first, y + first, last - first + 1));
	}
}

static void
a_constant_forecast_has_no_slope(void)
{
	Regression regression = {0};
	Line line;

	regression_add(&regression, 0.1, 1, 3);
	regression_add(&regression, 0.1, 5, 1);
	line = regression_line(&regression);
	CHECK(line.slope == 0 && isnan(line.slope_error), "slope %g", line.slope);
	CHECK_NEAR(line.intercept, 2, 1e-15, 0, "the weighted mean");
	CHECK_NEAR(line.residual, sqrt(3), 1e-15, 0, "the weighted spread");
}

void
run_tests(void)
{
	RUN(any_scale_offset_and_split_gives_the_same_line);
	RUN(an_outlier_that_has_left_the_frame_leaves_no_trace);
	RUN(a_constant_forecast_has_no_slope);
}
