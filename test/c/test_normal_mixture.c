/* The fast paths of pools against the general ones, on each kernel; and the quadrature rules. */
#include "math/chebyshev.h"
#include "math/vector/simd.h"
#include "forecast/codec/codec.h"
#include "forecast/family.h"
#include "harness.h"
#include "forecast/integral/crps.h"

#define MOST 60

static Forecast
opened(const Dist *dist)
{
	Forecast forecast;

	forecast_open(&forecast, dist);
	return forecast;
}

/* The same pool twice: of normals, and of normals in a wrapper that hides them. */
static void
random_twins(Forecast *fast, Forecast *general)
{
	int count = 1 + random_below(random_below(8) == 0 ? MOST : 6);
	double gap = random_log_uniform(0.1, 30);
	double shapes[] = {random_log_uniform(0.1, 12), random_log_uniform(0.1, 12)};
	FamilyId id = FAMILY_TLP + random_below(3);
	const Dist *components[2][MOST];
	double weights[2][MOST];

	for (int i = 0; i < count; i++)
	{
		components[0][i] = dist_make_normal(gap * random_normal(), random_log_uniform(0.2, 5));
		components[1][i] =
			dist_make(FAMILY_AFFINE, (DistArg[MAX_ARGUMENTS]){DIST_ARG(components[0][i]),
															  NUMBER_ARG(0), NUMBER_ARG(1)});
		weights[0][i] = weights[1][i] = random_log_uniform(1e-4, 1);
	}
	for (int side = 0; side < 2; side++)
	{
		DistArg args[] = {DISTS_ARG(components[side], count), NUMBERS_ARG(weights[side], count),
						  NUMBER_ARG(shapes[0]), NUMBER_ARG(shapes[1])};

		*(side == 0 ? fast : general) = opened(dist_make(id, args));
	}
}

static void
compare_twins(int turn)
{
	static const double levels[] = {1e-250, 1e-12, 0.01, 0.3, 0.5, 0.95, 1 - 1e-9};
	double quantiles[COUNT_OF(levels)];
	double y = 10 * random_normal();
	Forecast fast;
	Forecast general;
	Moments shared;
	Moments expected;

	random_twins(&fast, &general);
	forecast_quantiles(&fast, levels, COUNT_OF(levels), quantiles);
	for (int i = 0; i < COUNT_OF(levels); i++)
	{
		double x = quantiles[i];

		CHECK_NEAR(x, forecast_quantile(&general, level_of(levels[i])), 1e-11, 1e-11,
				   "turn %d: quantile %g", turn, levels[i]);
		CHECK_NEAR(forecast_cdf(&fast, x), forecast_cdf(&general, x), 1e-11, 0, "turn %d", turn);
		CHECK_NEAR(forecast_survival(&fast, x), forecast_survival(&general, x), 1e-11, 0, "turn %d",
				   turn);
		CHECK_NEAR(wide_log(forecast_likelihood(&fast, x)),
				   wide_log(forecast_likelihood(&general, x)), 1e-12, 1e-11, "turn %d", turn);
	}
	expected = forecast_moments(&general);
	CHECK_NEAR(forecast_crps_and_moments(&fast, y, &shared), forecast_crps(&general, y), 2e-8, 0,
			   "turn %d: CRPS", turn);
	CHECK_NEAR(shared.mean, expected.mean, 0, 2e-8 * sqrt(expected.variance), "turn %d", turn);
	CHECK_NEAR(shared.variance, expected.variance, 2e-8, 0, "turn %d: variance", turn);
}

static void
normal_mixtures_agree_with_the_general_path(void)
{
	for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
	{
		simd_choose(level);
		for (int turn = 0; turn < 150; turn++)
		{
			compare_twins(turn);
			plain_host_reset();
		}
	}
}

static void
slopes_agree_with_differences(void)
{
	static const char *const pools[] = {
		"tlp([normal(0,1),logistic(1,2)],[1,3])",
		"slp([gamma(3,1),student_t(1,2,4)],[1,3],0.7)",
		"blp([normal(0,1),normal(1,2)],[1,3],1.7,0.6)",
		"glp([normal(0,1),logistic(1,2)],[1,3],harmonic)",
		"glp([normal(0,1),logistic(1,2)],[0.5,0.8],geometric)",
		"glp([normal(0,1),logistic(1,2)],[0.5,0.8],probit)",
		"glp([normal(0,1),logistic(1,2)],[0.5,0.8],logit)",
	};
	const double h = 1e-5;

	for (int i = 0; i < 3 * COUNT_OF(pools); i++)
	{
		Forecast pool = opened(dist_from_text(pools[i / 3]));
		Split at[3];

		for (int j = 0; j < 3; j++)
			forecast_split(&pool, 2.5 * (i % 3) - 1 + h * (j - 1), WANT_DENSITY | WANT_SLOPES,
						   &at[j]);
		CHECK_NEAR(at[1].slope, (wide_log(at[2].density) - wide_log(at[0].density)) / (2 * h), 1e-7,
				   1e-7, "%s", pools[i / 3]);
		CHECK_NEAR(at[1].curvature, (at[2].slope - at[0].slope) / (2 * h), 1e-7, 1e-7, "%s",
				   pools[i / 3]);
	}
}

static void
rules_are_exact_for_polynomials(void)
{
	const Rule *rules[] = {rule_with(3), rule_with(5), rule_with(9), rule_with(17),
						   rule_with(MAX_NODES)};

	for (int r = 0; r < COUNT_OF(rules); r++)
	{
		const Rule *rule = rules[r];

		for (int power = 2; power < rule->count; power++)
		{
			double points[MAX_NODES];
			double values[MAX_NODES];
			double error;

			for (int j = 0; j < rule->count; j++)
			{
				points[j] = round(rule->nodes[j] * 512) / 512;
				values[j] = pow(points[j], power);
			}
			rule_resample(rule, points, values);
			CHECK_NEAR(rule_integrate(rule, values, &error), 1.0 / (power + 1), 1e-13, 0, "x^%d",
					   power);
			CHECK_NEAR(rule_slope_change(rule, values), power, 1e-11, 0, "x^%d", power);
		}
	}
}

void
run_tests(void)
{
	RUN(normal_mixtures_agree_with_the_general_path);
	RUN(slopes_agree_with_differences);
	RUN(rules_are_exact_for_polynomials);
}
