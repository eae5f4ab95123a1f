/* What holds for every forecast at any point, checked on random ones. */
#include <string.h>

#include "base/sort.h"
#include "forecast/codec/codec.h"
#include "forecast/level.h"
#include "harness.h"
#include "random_forecast.h"
#include "forecast/integral/crps.h"

#define ACCURACY 1e-9
#define N_ANCHORS 8
#define N_POINTS (4 * N_ANCHORS)

/* Quantiles, the breaks after them and their surroundings, in order. */
static void
draw_points(const Forecast *forecast, double *points)
{
	for (double *at = points; at < points + N_POINTS; at += 4)
	{
		at[0] = forecast_quantile(forecast, random_level(1e-300));
		at[1] = forecast_next_break(forecast, at[0]);
		at[2] = at[0] * (1 + random_normal() * random_log_uniform(1e-6, 10));
		at[3] = random_normal() * random_log_uniform(1e-150, 1e150);
	}
	sort_numbers(points, N_POINTS);
}

/* a <= b, to the accuracy of a probability, or of its logarithm where it is no double. */
static bool
at_most(Wide a, Wide b)
{
	double log_a = wide_log(a);

	return log_a == -INFINITY || log_a - wide_log(b) <= ACCURACY * (log_a < -745 ? -log_a : 1);
}

static void
check_cdf(const Specimen *it)
{
	double points[N_POINTS];
	Split last = {.above = WIDE_ONE};

	draw_points(&it->forecast, points);
	for (int i = 0; i < N_POINTS; i++)
	{
		Split at;

		forecast_split(&it->forecast, points[i], WANT_TAILS | WANT_DENSITY, &at);
		CHECK_NEAR(wide_value(at.below) + wide_value(at.mass) + wide_value(at.above), 1, ACCURACY,
				   0, "the parts of %s at %.17g", it->text, points[i]);
		CHECK(at_most(wide_add(last.below, last.mass), wide_add(at.below, at.mass)) &&
				  at_most(at.above, last.above),
			  "the CDF of %s falls on the way to %.17g", it->text, points[i]);
		CHECK(!isnan(wide_log(at.density)), "the density of %s at %.17g", it->text, points[i]);
		CHECK(wide_is_zero(at.mass) || (it->forecast.traits & TRAIT_ATOMS),
			  "%s has an undeclared atom at %.17g", it->text, points[i]);
		last = at;
	}
}

static double
nudged(double x, double direction)
{
	return isinf(x) ? copysign(x * direction > 0 ? INFINITY : 1e300, x)
					: x + direction * fmax(ACCURACY * fabs(x), DBL_MIN);
}

/* The level lies between the CDF just before its quantile and just after. */
static void
check_quantiles(const Specimen *it)
{
	for (int i = 0; i < N_ANCHORS; i++)
	{
		Level level = random_level(1e-300);
		double x = forecast_quantile(&it->forecast, level);
		bool upper = level_is_upper(level);
		Split before;
		Split after;

		if (!CHECK(!isnan(x), "a quantile of %s", it->text))
			return;
		forecast_split(&it->forecast, nudged(x, -1), WANT_TAILS, &before);
		forecast_split(&it->forecast, nudged(x, 1), WANT_TAILS, &after);
		CHECK(upper ? at_most(after.above, level.above) &&
						  at_most(level.above, wide_add(before.above, before.mass))
					: at_most(before.below, level.below) &&
						  at_most(level.below, wide_add(after.below, after.mass)),
			  "%s has %.17g for the %s tail %.17g", it->text, x, upper ? "upper" : "lower",
			  wide_value(upper ? level.above : level.below));
	}
}

/* Many levels at once take shortcuts that one does not. */
static void
check_batch(const Specimen *it)
{
	double levels[N_ANCHORS];
	double quantiles[N_ANCHORS];
	double spread = forecast_quantile(&it->forecast, level_of(0.6)) -
					forecast_quantile(&it->forecast, level_of(0.4));

	for (int i = 0; i < N_ANCHORS; i++)
		levels[i] = wide_value(random_level(1e-20).below);
	forecast_quantiles(&it->forecast, levels, N_ANCHORS, quantiles);
	for (int i = 0; i < N_ANCHORS; i++)
		CHECK_NEAR(quantiles[i], forecast_quantile(&it->forecast, level_of(levels[i])), ACCURACY,
				   ACCURACY * spread, "%s at level %.17g", it->text, levels[i]);
}

/* The fits' Newton steps rest on these. Differences are taken over a sliver of probability. */
static void
check_slopes(const Specimen *it)
{
	const unsigned want = WANT_DENSITY | WANT_SLOPES;
	const Forecast *forecast = &it->forecast;
	double x = forecast_quantile(forecast, level_of(0.05 + 0.9 * random_uniform()));
	Split at;
	Split before;
	Split after;
	double unit;
	double low;
	double high;

	if (forecast->traits & (TRAIT_ATOMS | TRAIT_JUMPS))
		return;
	forecast_split(forecast, x, want, &at);
	unit = 1 / (wide_value(at.density) + fabs(at.slope) + sqrt(fabs(at.curvature)));
	low = x - 1e-5 * unit;
	high = x + 1e-5 * unit;
	forecast_split(forecast, low, want, &before);
	forecast_split(forecast, high, want, &after);
	CHECK_NEAR(at.slope, wide_log(wide_divide(after.density, before.density)) / (high - low), 0,
			   1e-5 / unit, "the slope of %s at %.17g", it->text, x);
	CHECK_NEAR(at.curvature, (after.slope - before.slope) / (high - low), 0, 1e-5 / unit / unit,
			   "the curvature of %s at %.17g", it->text, x);
}

static void
check_same(const Specimen *it, const Dist *copy, const char *form)
{
	CHECK(dist_size(copy) == dist_size(it->dist) && memcmp(copy, it->dist, dist_size(copy)) == 0,
		  "%s through %s", it->text, form);
}

static void
check_round_trips(const Specimen *it)
{
	ByteBuffer json = {0};
	ByteBuffer binary = {0};
	Wire in;

	dist_to_json(&json, it->dist);
	dist_to_wire(&binary, it->dist);
	in = (Wire){binary.data, binary.data + binary.length, "dist"};
	check_same(it, dist_from_text(it->text), "text");
	check_same(it, dist_from_json(json_parse(json.data, "dist")), "JSON");
	check_same(it, dist_from_wire(&in), "binary");
	CHECK(in.at == in.end, "%s leaves bytes unread", it->text);
}

/* Where doubles cannot resolve a forecast, its answers must still be numbers of the right sign. */
static void
check_answers_are_numbers(const Specimen *it)
{
	double y = forecast_quantile(&it->forecast, random_level(1e-300));
	double points[] = {y,        0,      1, random_normal() * random_log_uniform(1e-150, 1e150),
					   -DBL_MAX, DBL_MAX};
	double outcome = points[random_below(COUNT_OF(points))];

	if (!CHECK(y >= it->forecast.lower && y <= it->forecast.upper, "%s has the quantile %g",
			   it->text, y))
		return;
	for (int i = 0; i < COUNT_OF(points); i++)
	{
		CHECK_NEAR(forecast_cdf(&it->forecast, points[i]) +
					   forecast_survival(&it->forecast, points[i]),
				   1, 1e-6, 0, "the tails of %s at %.17g", it->text, points[i]);
		CHECK(!isnan(wide_log(forecast_likelihood(&it->forecast, points[i]))),
			  "the log score of %s at %.17g", it->text, points[i]);
	}
	CHECK(forecast_crps(&it->forecast, outcome) >= 0, "the CRPS of %s at %.17g", it->text, outcome);
	CHECK(!(forecast_moments(&it->forecast).variance < 0), "the variance of %s", it->text);
}

static void
cdf_rises_and_tails_sum_to_one(void)
{
	for_random_forecasts(RANGE_USUAL, 20, check_cdf);
	for_random_forecasts(RANGE_WIDE, 20, check_cdf);
}

static void
quantile_inverts_cdf(void)
{
	for_random_forecasts(RANGE_USUAL, 20, check_quantiles);
	for_random_forecasts(RANGE_WIDE, 20, check_quantiles);
}

static void
quantiles_agree_one_by_one(void)
{
	for_random_forecasts(RANGE_USUAL, 20, check_batch);
}

static void
slopes_agree_with_differences(void)
{
	for_random_forecasts(RANGE_USUAL, 40, check_slopes);
}

static void
round_trips_are_exact(void)
{
	for_random_forecasts(RANGE_USUAL, 10, check_round_trips);
	for_random_forecasts(RANGE_EXTREME, 20, check_round_trips);
}

static void
check_extreme_forecasts(void)
{
	for_random_forecasts(RANGE_EXTREME, 20, check_answers_are_numbers);
}

static void
extreme_parameters_give_numbers_quietly(void)
{
	check_quiet(check_extreme_forecasts);
}

void
run_tests(void)
{
	RUN(cdf_rises_and_tails_sum_to_one);
	RUN(quantile_inverts_cdf);
	RUN(quantiles_agree_one_by_one);
	RUN(slopes_agree_with_differences);
	RUN(round_trips_are_exact);
	RUN(extreme_parameters_give_numbers_quietly);
}
