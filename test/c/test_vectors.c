/* The vector functions against the C library and Rmath, under every kernel. */
#include <float.h>
#include <math.h>

#include "harness.h"
#include "math/rmath.h"
#include "math/vector/simd.h"

/* No multiple of any width. */
#define COUNT 251
#define TURNS 40

static void
under_every_kernel(void (*check)(void))
{
	for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
	{
		simd_choose(level);
		for (int turn = 0; turn < TURNS; turn++)
			check();
	}
}

static void
check_elementary(void)
{
	static const double edges[] = {0, 1, DBL_TRUE_MIN, DBL_MAX, INFINITY};
	double x[COUNT];
	double out[COUNT];

	for (int i = 0; i < COUNT; i++)
		x[i] = (random_below(2) ? 1 : -1) * random_log_uniform(1e-20, 706);
	x[0] = -INFINITY;
	x[1] = INFINITY;
	x[2] = 709.7;
	vectors->exp(out, x, COUNT);
	for (int i = 0; i < COUNT; i++)
		CHECK_NEAR(out[i], exp(x[i]), 2 * DBL_EPSILON, 0, "exp(%.17g)", x[i]);

	for (int i = 0; i < COUNT; i++)
		x[i] = i < COUNT_OF(edges) ? edges[i] : out[i];
	vectors->log(out, x, COUNT);
	for (int i = 0; i < COUNT; i++)
		CHECK_NEAR(out[i], log(x[i]), 2 * DBL_EPSILON, 0, "log(%.17g)", x[i]);

	vectors->log(out, (double[]){-1, NAN}, 2);
	vectors->exp(out + 2, out, 1);
	CHECK(isnan(out[0]) && isnan(out[1]) && isnan(out[2]), "NaN");
}

static void
exp_and_log_are_within_two_ulp(void)
{
	under_every_kernel(check_elementary);
}

static void
check_normal_and_exponential(void)
{
	double x[COUNT];
	double z[COUNT];
	Readings at;

	for (int i = 0; i < COUNT; i++)
		x[i] = (random_below(2) ? 1 : -1) * random_log_uniform(1e-3, 37);
	vectors->normal(&at, x, COUNT, 0, 1);
	vectors->normal_scores(z, &at, COUNT);
	for (int i = 0; i < COUNT; i++)
	{
		double tolerance = DBL_EPSILON * (8 + x[i] * x[i]);

		CHECK_NEAR(at.below[i], rmath_normal_tail(x[i], TAIL_LOWER, SCALE_PLAIN), tolerance, 0,
				   "below %g", x[i]);
		CHECK_NEAR(at.above[i], rmath_normal_tail(x[i], TAIL_UPPER, SCALE_PLAIN), tolerance, 0,
				   "above %g", x[i]);
		CHECK_NEAR(z[i], x[i], 1e-14, 1e-14, "the score of %g", x[i]);
		x[i] = random_log_uniform(1e-30, 700);
	}
	vectors->exponential(&at, x, COUNT);
	for (int i = 0; i < COUNT; i++)
	{
		CHECK_NEAR(at.below[i], -expm1(-x[i]), 4 * DBL_EPSILON, 0, "1 - exp(-%g)", x[i]);
		CHECK_NEAR(at.above[i], exp(-x[i]), 2 * DBL_EPSILON, 0, "exp(-%g)", x[i]);
	}
}

static void
both_tails_keep_their_digits(void)
{
	under_every_kernel(check_normal_and_exponential);
}

static void
check_fractions(void)
{
	double a = random_log_uniform(0.05, 1e3);
	double b = random_log_uniform(0.05, 1e3);
	double shape = random_log_uniform(0.05, 3e3);
	const Fraction *shapes = beta_fraction(a, b);
	Fraction fraction;
	double x[COUNT];
	double y[COUNT];
	Readings at;

	if (!CHECK(shapes != NULL && gamma_fraction(&fraction, shape), "%g and %g; %g", a, b, shape))
		return;
	for (int i = 0; i < COUNT; i++)
	{
		y[i] = 1 / (1 + a / b * exp(3 * random_normal() * fmin(sqrt(1 / a + 1 / b), 1)));
		x[i] = 1 - y[i];
		y[i] = 1 - x[i];
	}
	vectors->beta(&at, x, y, COUNT, shapes);
	for (int i = 0; i < COUNT; i++)
	{
		CHECK_NEAR(at.below[i], rmath_beta_tail(x[i], a, b, TAIL_LOWER, SCALE_PLAIN), 1e-11, 1e-290,
				   "beta(%g, %g) below %g", a, b, x[i]);
		CHECK_NEAR(at.above[i], rmath_beta_tail(x[i], a, b, TAIL_UPPER, SCALE_PLAIN), 1e-11, 1e-290,
				   "beta(%g, %g) above %g", a, b, x[i]);
		x[i] = shape * exp(3 * random_normal() * fmin(1 / sqrt(shape), 1));
	}
	vectors->gamma(&at, x, COUNT, &fraction);
	for (int i = 0; i < COUNT; i++)
	{
		CHECK_NEAR(at.below[i], rmath_gamma_tail(x[i], shape, TAIL_LOWER, SCALE_PLAIN), 1e-11,
				   1e-290, "gamma(%g) below %g", shape, x[i]);
		CHECK_NEAR(at.above[i], rmath_gamma_tail(x[i], shape, TAIL_UPPER, SCALE_PLAIN), 1e-11,
				   1e-290, "gamma(%g) above %g", shape, x[i]);
	}
}

static void
incomplete_functions_hold_for_all_shapes_that_they_take(void)
{
	under_every_kernel(check_fractions);
}

/* The broken line through (i, i^2) for whole i from 0 to 40, at points in any order. */
static void
check_polyline(void)
{
	enum
	{
		N_STROKES = 40
	};
	Polyline *line = allocate(sizeof(Polyline) + (N_STROKES + 1) * sizeof(Stroke));
	double x[COUNT];
	Readings at;

	line->count = N_STROKES;
	for (int i = 0; i <= N_STROKES; i++)
		line->strokes[i] =
			(Stroke){i == 0 || i == N_STROKES ? NAN : (double) i, i, i * i, 2 * i + 1};
	for (int i = 0; i < COUNT; i++)
		x[i] = (i < COUNT / 2 ? i : random_below(200)) / 4.0 - 3;
	vectors->polyline(at.below, at.density, x, COUNT, line);
	for (int i = 0; i < COUNT; i++)
	{
		double k = fmin(fmax(floor(x[i]), 0), N_STROKES - 1);

		CHECK(at.below[i] == x[i] * x[i] - (x[i] - k) * (x[i] - k - 1) &&
				  at.density[i] == 2 * k + 1,
			  "at %g", x[i]);
	}
	release(line);
}

static void
a_polyline_takes_the_stroke_of_each_point(void)
{
	under_every_kernel(check_polyline);
}

void
run_tests(void)
{
	RUN(exp_and_log_are_within_two_ulp);
	RUN(a_polyline_takes_the_stroke_of_each_point);
	RUN(both_tails_keep_their_digits);
	RUN(incomplete_functions_hold_for_all_shapes_that_they_take);
}
