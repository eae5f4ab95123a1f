/* The ways to many points, held to the scalar code, and to the same bits under every kernel. */
#include <stdio.h>

#include "forecast/codec/codec.h"
#include "forecast/curve/integrals.h"
#include "forecast/integral/crps.h"
#include "forecast/integral/integral.h"
#include "forecast/level_set.h"
#include "forecast/solve.h"
#include "harness.h"
#include "math/rmath.h"
#include "random_forecast.h"

#define N_POINTS 19
#define N_LEVELS (HUB_LEVEL_COUNT + 4)

/* How often the fast way was asked, and how often it answered. */
static int asked;
static int answered;

static bool
count_answer(bool done)
{
	asked++;
	answered += done;
	return done;
}

static void
check_share_answered(void (*check)(const Specimen *), int count, double least)
{
	asked = answered = 0;
	for_random_forecasts(RANGE_USUAL, count, check);
	CHECK(answered >= least * asked, "only %d of %d took the fast way", answered, asked);
	for_random_forecasts(RANGE_WIDE, count / 2, check);
}

static double
spread_of(const Forecast *forecast)
{
	return solve_quantile(forecast, level_of(0.99), NAN) -
		   solve_quantile(forecast, level_of(0.01), NAN);
}

/* Between two breaks, since a wrapper takes a point beside an atom for the atom. */
static double
point_in(const Forecast *forecast)
{
	double x = forecast_quantile(forecast, random_level(1e-12));
	double next = forecast_next_break(forecast, x);

	return (forecast->traits & TRAIT_ATOMS) && isfinite(next)
			   ? x + (next - x) * (0.1 + 0.8 * random_uniform())
			   : x;
}

static void
check_readings(const Specimen *it)
{
	Builder builder = {.room = 100000, .least_tail = 1e-25};
	double x[N_POINTS];
	Curve curve;
	Readings at;

	if (!count_answer(curve_open(&curve, &it->forecast, &builder)))
		return;
	for (int i = 0; i < N_POINTS; i++)
		x[i] = fmax(-1e100, fmin(point_in(&it->forecast), 1e100));
	curve_read(&curve, x, N_POINTS, true, &at);
	for (int i = 0; i < N_POINTS; i++)
	{
		double step = 64 * curve_clearance(&curve, x[i]);
		double least = forecast_cdf(&it->forecast, x[i] - step);
		double most = forecast_cdf(&it->forecast, x[i] + step);
		Split split;

		CHECK(at.below[i] >= least * (1 - 1e-10) - 1e-14 &&
				  at.below[i] <= most * (1 + 1e-10) + 1e-14,
			  "%s at %.17g: %.17g is not from %.17g to %.17g", it->text, x[i], at.below[i], least,
			  most);
		CHECK_NEAR(at.below[i] + at.above[i], 1, 1e-11, 0, "%s at %.17g", it->text, x[i]);
		forecast_split(&it->forecast, x[i], WANT_TAILS | WANT_DENSITY, &split);
		if (most - least < 1e-9 && least > 1e-6 && most < 1 - 1e-6 &&
			forecast_next_break(&it->forecast, x[i] - step) > x[i] + step)
			CHECK_NEAR(at.density[i], wide_value(split.density), 1e-5, 1e-28 / step,
					   "%s: density at %.17g", it->text, x[i]);
	}
}

static void
curves_read_as_splits_do(void)
{
	check_share_answered(check_readings, 60, 0.8);
}

/* The hubs' levels meet ties, and the CDF at a quantile is the very side of an atom or a kink. */
static void
draw_levels(const Forecast *forecast, Level *levels)
{
	for (int i = 0; i < N_LEVELS; i++)
		levels[i] = i < HUB_LEVEL_COUNT ? level_of(hub_levels[i]) : random_level(1e-7);
	for (int i = 0; i < 2; i++)
	{
		double cdf = forecast_cdf(
			forecast,
			forecast_next_break(forecast, forecast_quantile(forecast, random_level(0.1))));

		levels[N_LEVELS - 1 - i] = level_of(cdf > 1e-6 && cdf < 1 - 1e-6 ? cdf : 0.3);
	}
}

static void
check_quantiles(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	Level levels[N_LEVELS];
	double x[N_LEVELS];
	double spread;

	if (forecast->n_children == 0)
		return;
	spread = spread_of(forecast);
	draw_levels(forecast, levels);
	forecast_try_quantiles(forecast, levels, N_LEVELS, x);
	for (int i = 0; i < N_LEVELS; i++)
	{
		if (!count_answer(!isnan(x[i])))
			continue;
		CHECK_NEAR(x[i], forecast->family->quantile(forecast, levels[i]), 1e-9,
				   forecast->traits & TRAIT_DENSITY ? 1e-10 * spread : 0, "%s at level %.17g",
				   it->text, wide_value(levels[i].below));
		if (i % 8 == 0)
			CHECK(x[i] == forecast_quantile(forecast, levels[i]), "%s at level %.17g alone",
				  it->text, wide_value(levels[i].below));
	}
}

static void
quantiles_are_the_scalar_ones_in_any_company(void)
{
	check_share_answered(check_quantiles, 100, 0.75);
}

static void
check_integrals(const Specimen *it)
{
	const Forecast *forecast = &it->forecast;
	double y = forecast_quantile(forecast, random_level(1e-9)) +
			   (random_below(4) == 0 ? random_normal() * spread_of(forecast) : 0);
	double cut = forecast_quantile(forecast, random_level(0.01));
	Integrals whole = {true, false, y, -INFINITY, INFINITY};
	Integrals part = {true, false, fmax(y, cut), cut, INFINITY};
	Integrals both = {true, true, y, -INFINITY, INFINITY};
	Moments moments;

	if (count_answer(curve_integrals(forecast, &whole)))
		CHECK_NEAR(whole.crps, integrate_crps(forecast, y, -INFINITY, INFINITY), 2e-8, 0,
				   "%s at %.17g", it->text, y);
	if (isfinite(cut) && curve_integrals(forecast, &part))
		CHECK_NEAR(part.crps, integrate_crps(forecast, part.y, cut, INFINITY), 2e-8, 0,
				   "%s at %.17g from %.17g", it->text, y, cut);
	if (!curve_integrals(forecast, &both))
		return;
	moments = integrate_moments(forecast);
	CHECK_NEAR(both.crps, integrate_crps(forecast, y, -INFINITY, INFINITY), 2e-8, 0,
			   "%s at %.17g with moments", it->text, y);
	CHECK_NEAR(both.moments.mean, moments.mean, 1e-14, 2e-8 * (double) sqrtl(moments.variance),
			   "%s: mean", it->text);
	CHECK_NEAR((double) both.moments.variance, (double) moments.variance, 2e-8, 0, "%s: variance",
			   it->text);
}

static void
integrals_are_the_scalar_ones(void)
{
	check_share_answered(check_integrals, 30, 0.75);
}

/* Parts that are sharp, faint or far out, which a quadrature that trusts the grain could miss. */
static void
nothing_hides_in_a_small_panel(void)
{
	static const char *const forms[] = {
		"tlp([%s,%s],[%g,%g])",
		"blp([%s,%s],[%g,%g],0.2,30)",
		"blp([%s,%s],[%g,%g],1.01,0.99)",
		"glp([%s,%s],[%g,%g],harmonic)",
		"truncated(tlp([%s,%s],[%g,%g]),6,Infinity)",
		"tlp([blp([truncated(%s,-1,9),truncated(%s,-1,9)],[%g,%g],0.5,1.01),normal(0,3)],[0.5,0.5])",
	};

	asked = answered = 0;
	for (int turn = 0; turn < 50 * COUNT_OF(forms); turn++)
	{
		double share = random_log_uniform(1e-8, 0.5);
		ByteBuffer wide = {0};
		char narrow[100];
		char text[4000];
		Specimen it = {.text = text};
		double levels[HUB_LEVEL_COUNT * 3];
		double values[HUB_LEVEL_COUNT * 3];

		for (int i = 0; i < COUNT_OF(levels); i++)
		{
			levels[i] = (i + 0.5) / COUNT_OF(levels);
			values[i] =
				rmath_normal_quantile(levels[i], TAIL_LOWER, SCALE_PLAIN) + 0.01 * random_uniform();
		}
		dist_to_text(&wide,
					 dist_make(FAMILY_QUANTILES,
							   (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(levels, COUNT_OF(levels)),
														NUMBERS_ARG(values, COUNT_OF(values))}));
		snprintf(narrow, sizeof narrow, "normal(%g,%g)", random_uniform(),
				 random_log_uniform(1e-4, 2));
		snprintf(text, sizeof text, forms[turn % COUNT_OF(forms)], wide.data, narrow, 1 - share,
				 share);
		it.dist = dist_from_text(text);
		forecast_open(&it.forecast, it.dist);
		check_integrals(&it);
	}
	CHECK(answered >= 0.9 * asked, "only %d of %d took the fast way", answered, asked);
}

static Specimen
specimen_of(const char *text)
{
	Specimen it = {dist_from_text(text), text};

	forecast_open(&it.forecast, it.dist);
	return it;
}

static void
hard_pools_are_the_scalar_ones(void)
{
	static const char *const texts[] = {
		/* The way back through a stretch or a shift rounds by more than x itself does. */
		"slp([quantiles([0.1,0.3,0.6,0.9],[999.7,999.9,999.9,1000.2]),"
		"quantiles([0.1,0.5,0.7,0.9],[999.6,1000.1,1000.1,1000.3])],[0.5,0.5],809)",
		"tlp([affine(quantiles([0.1,0.3,0.6,0.9],[2999.2,2999.9,2999.9,3000.4]),-3000,1),"
		"quantiles([0.1,0.5,0.9],[-1,0.1,1.3])],[0.5,0.5])",

		/* A root is taken of a tail that all but ends, inside the pool's support. */
		"blp([quantiles([0,0.25,0.5,0.75,1],[0.139,0.293,0.34,0.382,0.557]),"
		"rounded(quantiles([0.1,0.5,0.9],[-2.9,-2.5,-2.02]),0.01)],[0.53,0.47],0.92,0.48)",
		"blp([truncated(kernel([-2.06,-2.22,-1.08,-0.95],0.03),-2.6,-1.56)],[1],0.8,0.4)",

		/* The spread is nothing beside the body. */
		"blp([sample([0]),rounded(sample([0,-28,0,0,0]),1)],[0.5,0.5],393,0.2)",
	};

	for (int i = 0; i < COUNT_OF(texts); i++)
	{
		Specimen it = specimen_of(texts[i]);

		for (int turn = 0; turn < 5; turn++)
			check_integrals(&it);
		check_quantiles(&it);
	}
}

/* The wide member has half its weight on either side, so these are a normal's quantiles. */
static void
a_wide_member_leaves_an_atom_narrow(void)
{
	static const char *const texts[] = {
		"tlp([censored(normal(0,1),0,Infinity),normal(0,1e15)],[0.99,0.01])",
		"tlp([censored(normal(0,1),0,Infinity),affine(censored(normal(1,1),-5,7),-1e15,1e15)],"
		"[0.99,0.01])",
	};

	for (int i = 0; i < COUNT_OF(texts); i++)
	{
		Specimen it = specimen_of(texts[i]);

		CHECK_NEAR(forecast_quantile(&it.forecast, level_of(0.005 + 0.99 * 0.7)),
				   rmath_normal_quantile(0.7, TAIL_LOWER, SCALE_PLAIN), 1e-9, 0, "%s", it.text);
	}
}

/* Far from zero, an outcome a thousandth of a unit from an atom counts as it. No threshold does. */
static void
rounded_atoms_stay_in_place_far_from_zero(void)
{
	static const char *const forms[] = {
		"tlp([normal(%.17g,0.1),rounded(normal(%.17g,8),10)],[0.3,0.7])",
		"slp([normal(%.17g,0.1),rounded(normal(%.17g,8),10)],[0.3,0.7],1.7)",
	};

	for (int i = 0; i < COUNT_OF(forms); i++)
	{
		char texts[2][200];
		Specimen near;
		Specimen far;
		double expected;

		snprintf(texts[0], sizeof texts[0], forms[i], 0.125, 3.0);
		snprintf(texts[1], sizeof texts[1], forms[i], 1e6 + 0.125, 1e6 + 3);
		near = specimen_of(texts[0]);
		far = specimen_of(texts[1]);
		expected = forecast_crps(&near.forecast, 1);
		CHECK_NEAR(forecast_crps(&far.forecast, 1e6 + 1), expected, 1e-8, 0, "%s", far.text);
		CHECK_NEAR(integrate_crps(&far.forecast, 1e6 + 1, -INFINITY, INFINITY), expected, 1e-8, 0,
				   "%s by the scalar quadrature", far.text);
	}
}

/* Rounded to whole numbers, an exponential has the tails exp(-(k + 1/2) / mean). */
static void
many_rounded_cells_are_not_visited(void)
{
	Specimen it = specimen_of("rounded(exponential(3e5),1)");

	plain_host_cancel_after(100000);
	CHECK_NEAR(forecast_crps(&it.forecast, 0), 0.5 / sinh(1 / 3e5), 1e-8, 0, "%s", it.text);
	plain_host_cancel_after(0);
}

static void
read_all(const Forecast *forecast, double y, double *results)
{
	Moments moments;

	forecast_quantiles(forecast, hub_levels, HUB_LEVEL_COUNT, results);
	results += HUB_LEVEL_COUNT;
	results[0] = forecast_crps_and_moments(forecast, y, &moments);
	results[1] = moments.mean;
	results[2] = (double) moments.variance;
	results[3] = forecast_cdf(forecast, y);
}

static void
check_kernels(const Specimen *it)
{
	double y = forecast_quantile(&it->forecast, random_level(1e-3));
	double results[SIMD_LEVELS][N_LEVELS];

	for (SimdLevel level = SIMD_PORTABLE; it->forecast.n_children > 0 && level <= simd_best();
		 level++)
	{
		simd_choose(level);
		read_all(&it->forecast, y, results[level]);
		for (int i = 0; i < N_LEVELS; i++)
			CHECK(results[level][i] == results[0][i] ||
					  (isnan(results[level][i]) && isnan(results[0][i])),
				  "%s: result %d under %s", it->text, i, simd_name(level));
	}
}

static void
every_kernel_gives_the_same_bits(void)
{
	for_random_forecasts(RANGE_USUAL, 30, check_kernels);
}

void
run_tests(void)
{
	RUN(curves_read_as_splits_do);
	RUN(quantiles_are_the_scalar_ones_in_any_company);
	RUN(integrals_are_the_scalar_ones);
	RUN(nothing_hides_in_a_small_panel);
	RUN(hard_pools_are_the_scalar_ones);
	RUN(a_wide_member_leaves_an_atom_narrow);
	RUN(rounded_atoms_stay_in_place_far_from_zero);
	RUN(many_rounded_cells_are_not_visited);
	RUN(every_kernel_gives_the_same_bits);
}
