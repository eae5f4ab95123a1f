/* EMOS: its derivatives, its estimates and their errors, and records that have no maximum. */
#include "harness.h"
#include "math/vector/simd.h"
#include "methods/emos/likelihood.h"
#include "model/codec.h"
#include "forecast/integral/crps.h"

#define MEMORY ((size_t) 1 << 28)

static const char *const all_options[] = {
	"{}",
	"{\"censored\": 0}",
	"{\"truncated\": 0}",
	"{\"family\": \"logistic\"}",
	"{\"family\": \"logistic\", \"censored\": 0}",
	"{\"family\": \"logistic\", \"truncated\": 0}",
	"{\"family\": \"student_t\"}",
	"{\"family\": \"student_t\", \"censored\": 0}",
	"{\"family\": \"student_t\", \"truncated\": 0}",
	"{\"score\": \"crps\"}",
	"{\"score\": \"crps\", \"censored\": 0}",
	"{\"score\": \"crps\", \"family\": \"logistic\"}",
	"{\"score\": \"crps\", \"family\": \"logistic\", \"censored\": 0}",
};

static EmosCases *
no_cases(const char *json)
{
	EmosOptions options = emos_options_parse(json_parse(json, "options"));

	return emos_cases_create(NULL, &options, MEMORY);
}

/* With two predictors for the location and one for the scale. */
static Predictors
predictors_of(const double *x)
{
	return (Predictors){{x, x + 2}, {2, 1}};
}

static Model *
true_model(const EmosOptions *options)
{
	Model *model = model_create(&emos_method, 2, NULL);

	model_add(model, PARAMETER_INTERCEPT, NO_COMPONENT, 1, NAN);
	model_add(model, PARAMETER_SLOPE, 0, 0.8, NAN);
	model_add(model, PARAMETER_SLOPE, 1, -0.3, NAN);
	model_add(model, PARAMETER_SCALE_INTERCEPT, NO_COMPONENT, -0.2, NAN);
	model_add(model, PARAMETER_SCALE_SLOPE, 0, 0.4, NAN);
	if (options->family == ERRORS_STUDENT_T)
		model_add(model, PARAMETER_DF, NO_COMPONENT, 4, NAN);
	model->settings[SETTING_FAMILY] = options->family;
	if (options->bound != BOUND_NONE)
		model->settings[options->bound == BOUND_CENSORED ? SETTING_CENSORED : SETTING_TRUNCATED] =
			0;
	return model;
}

/* A t with 4 degrees is a normal over the root of a mean of four squares. */
static double
draw_error(ErrorFamily family)
{
	double u = random_uniform();

	if (family == ERRORS_LOGISTIC)
		return log(u / (1 - u));
	return random_normal() /
		   (family == ERRORS_STUDENT_T ? sqrt(-log(u * random_uniform()) / 2) : 1);
}

static EmosCases *
simulate(const char *json, int count, bool weighted)
{
	EmosCases *cases = no_cases(json);
	const EmosOptions *options = &cases->options;

	for (int row = 0; row < count; row++)
	{
		double first = random_normal();
		double x[] = {first, 0.6 * first + random_normal(), random_uniform()};
		Predictors predictors = predictors_of(x);
		double y;

		do
			y = 1 + 0.8 * x[0] - 0.3 * x[1] + exp(-0.2 + 0.4 * x[2]) * draw_error(options->family);
		while (options->bound == BOUND_TRUNCATED && y < 0);
		emos_cases_add(cases, &predictors, options->bound == BOUND_CENSORED ? fmax(y, 0) : y,
					   weighted ? random_log_uniform(0.3, 3) : 1);
	}
	return cases;
}

static Objective
evaluated(EmosLikelihood *likelihood, const double *x)
{
	Objective at = objective_create(count_variables(likelihood));

	objective_clear(&at, count_variables(likelihood));
	emos_evaluate(likelihood, x, &at);
	return at;
}

/* By the five-point rule. */
static void
check_derivatives(EmosLikelihood *likelihood, double *x, const char *label)
{
	static const double moves[] = {-2, -1, 1, 2};
	static const double factors[] = {1, -8, 8, -1};
	int n = count_variables(likelihood);
	Objective at = evaluated(likelihood, x);
	double noise = 1e-8 * fabs(at.value);

	for (int i = 0; i < n; i++)
	{
		double origin = x[i];
		double step = i == df_variable(likelihood->design) ? 1e-3 * origin : 1e-3;
		double slopes[8] = {0};

		for (int m = 0; m < 4; m++)
		{
			Objective moved;

			x[i] = origin + moves[m] * step;
			moved = evaluated(likelihood, x);
			slopes[n] += factors[m] * moved.value / (12 * step);
			for (int j = 0; j < n; j++)
				slopes[j] += factors[m] * moved.gradient[j] / (12 * step);
		}
		x[i] = origin;
		CHECK_NEAR(at.gradient[i], slopes[n], 1e-7, noise, "gradient %d of %s", i, label);
		for (int j = 0; j <= i; j++)
			CHECK_NEAR(at.hessian[i * n + j], slopes[j], 1e-6, 10 * noise, "Hessian %d, %d of %s",
					   i, j, label);
	}
}

/* Near the best point, and some 50 scales to either side of it. */
static void
derivatives(void)
{
	static const double intercepts[] = {0.1, 50, -50};
	static const double inverse_dfs[] = {0.02, 0.3, 2};

	for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
		for (int i = 0; i < COUNT_OF(all_options); i++)
			for (int far = 0; far < 3; far++)
			{
				double x[] = {intercepts[far], 0.2, -0.1, 0.1, -0.2, inverse_dfs[far]};
				Design design;
				EmosLikelihood likelihood;

				simd_choose(level);
				design_make(&design, simulate(all_options[i], 150, true), 1);
				likelihood = emos_likelihood(&design);
				check_derivatives(
					&likelihood, x,
					format_text("%s at %g, %s", all_options[i], x[0], simd_name(level)));
			}
}

static double
mean_score(const EmosCases *cases, const Model *model, bool by_crps)
{
	double sum = 0;
	double weight = 0;

	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const EmosCase *at = queue_at(&cases->queue, row);
		Predictors predictors = predictors_of(at->predictors);
		Forecast forecast;

		forecast_open(&forecast, emos_predict(model, &predictors));
		sum += at->weight * (by_crps ? -forecast_crps(&forecast, at->y)
									 : wide_log(forecast_likelihood(&forecast, at->y)));
		weight += at->weight;
	}
	return sum / weight;
}

/* The forecasts' own scores know nothing of the fit's formulas. */
static void
fits_are_best_by_their_forecasts(void)
{
	for (int i = 0; i < COUNT_OF(all_options); i++)
	{
		const EmosCases *cases = simulate(all_options[i], 300, true);
		Model *model = model_checked(emos_fit(cases));
		double best = mean_score(cases, model, cases->options.by_crps);

		CHECK(model->summary.converged, "%s converges", all_options[i]);
		CHECK_NEAR(model->summary.log_score, mean_score(cases, model, false), 1e-12, 0,
				   "score of %s", all_options[i]);
		for (int j = 0; j < 2 * model->n_coefficients; j++)
		{
			double *estimate = &model->coefficients[j / 2].estimate;
			double fitted = *estimate;

			*estimate += j % 2 ? 1e-4 : -1e-4;
			CHECK(mean_score(cases, model, cases->options.by_crps) < best, "%s, move %d",
				  all_options[i], j);
			*estimate = fitted;
		}
	}
}

/* 150 records give 750 intervals or more, so 95% has a standard error of about 1%. */
static void
intervals_cover(void)
{
	for (int i = 0; !no_cases(all_options[i])->options.by_crps; i++)
	{
		int covered = 0;
		int count = 0;

		for (int record = 0; record < 150; record++)
		{
			const EmosCases *cases = simulate(all_options[i], 1000, false);
			const Model *model = emos_fit(cases);
			const Model *truth = true_model(&cases->options);

			for (int j = 0; j < truth->n_coefficients; j++, count++)
				covered +=
					fabs(model->coefficients[j].estimate - truth->coefficients[j].estimate) <=
					1.96 * model->coefficients[j].std_error;
		}
		CHECK_NEAR((double) covered / count, 0.95, 0, 0.03, "coverage of %s", all_options[i]);
	}
}

/* These are long enough to start from a sample. */
static void
long_records_recover_the_truth(void)
{
	for (int i = 0; i < COUNT_OF(all_options); i++)
	{
		const EmosCases *cases = simulate(all_options[i], 40000, false);
		const Model *model = emos_fit(cases);
		const Model *truth = true_model(&cases->options);

		CHECK(model->summary.converged, "%s converges", all_options[i]);
		for (int j = 0; j < truth->n_coefficients; j++)
			CHECK_NEAR(model->coefficients[j].estimate, truth->coefficients[j].estimate, 0,
					   cases->options.by_crps ? 0.08 : 4 * model->coefficients[j].std_error,
					   "coefficient %d of %s", j, all_options[i]);
	}
}

static EmosCases *
in_other_units(const EmosCases *cases, double shift, double factor, double y_factor, double weight)
{
	EmosCases *other = emos_cases_create(NULL, &cases->options, MEMORY);

	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const EmosCase *at = queue_at(&cases->queue, row);
		const double *old = at->predictors;
		double x[] = {(old[0] + shift) * factor, (old[1] + shift) / factor,
					  (old[2] + shift) * factor};
		Predictors predictors = predictors_of(x);

		emos_cases_add(other, &predictors, at->y * y_factor, weight);
	}
	return other;
}

static void
units_do_not_matter(void)
{
	static const double units[][4] = {{273.15, 1, 1, 1},      {0, 1e-9, 1, 1},
									  {273.15, 1e9, 1e-9, 4}, {1e6, 1, 1e9, 1},
									  {0, 1e150, 1e-150, 1},  {0, 1, 1, 1e-200}};

	for (int i = 0; i < COUNT_OF(all_options); i++)
		for (int u = 0; u < COUNT_OF(units); u++)
		{
			const double *unit = units[u];
			const EmosCases *cases = simulate(all_options[i], 200, false);
			const Model *model = emos_fit(cases);
			const Model *other =
				emos_fit(in_other_units(cases, unit[0], unit[1], unit[2], unit[3]));
			const Coefficient *slope = model_find(model, PARAMETER_SLOPE, 0);
			const Coefficient *scaled = model_find(other, PARAMETER_SLOPE, 0);

			CHECK(other->summary.converged, "%s converges in unit %d", all_options[i], u);
			CHECK_NEAR(scaled->estimate * unit[1] / unit[2], slope->estimate, 1e-6, 0,
					   "slope of %s in unit %d", all_options[i], u);
			CHECK_NEAR(model_estimate(other, PARAMETER_SCALE_SLOPE, 0, NAN) * unit[1],
					   model_estimate(model, PARAMETER_SCALE_SLOPE, 0, NAN), 0, 1e-6,
					   "scale slope of %s in unit %d", all_options[i], u);
			if (!cases->options.by_crps)
				CHECK_NEAR(scaled->std_error * unit[1] / unit[2] * sqrt(unit[3]), slope->std_error,
						   1e-5, 0, "error of %s in unit %d", all_options[i], u);
		}
}

/* A constant, a copy and a difference in kelvin add nothing. A rare flag is no constant. */
static void
dependent_predictors(void)
{
	for (int count = 100; count < 100000; count *= 600)
	{
		EmosCases *few = no_cases("{}");
		EmosCases *many = no_cases("{}");
		const Model *expected;
		const Model *model;
		static const int places[] = {-1, 0, -1, 1, -1, 2};

		for (int row = 0; row < count; row++)
		{
			double a = 280 + random_normal();
			double b = 280 + random_normal();
			double y = a - b + random_normal();
			double flag = row == 1 || row == 2;
			double all[] = {0.1, a, 3 * a, b, 0.1 * a - 0.1 * b, flag, 7, a};

			emos_cases_add(few, &(Predictors){{(double[]){a, b, flag}, &a}, {3, 1}}, y, 1);
			emos_cases_add(many, &(Predictors){{all, all + 6}, {6, 2}}, y, 1);
		}
		expected = emos_fit(few);
		model = emos_fit(many);
		CHECK(model->summary.converged && model->summary.n_parameters == 6, "the summary");
		for (int j = 0; j < COUNT_OF(places); j++)
		{
			const Coefficient *slope = model_find(model, PARAMETER_SLOPE, j);

			if (places[j] < 0)
				CHECK(slope->estimate == 0 && isnan(slope->std_error), "slope %d is left out", j);
			else
				CHECK_NEAR(slope->estimate, model_estimate(expected, PARAMETER_SLOPE, places[j], 0),
						   1e-8, 0, "slope %d", j);
		}
	}
}

typedef enum Degenerate
{
	ONE_ROW,
	ALL_AT_BOUND,
	PERFECT,
	PERFECT_ABOVE_BOUND,
	PERFECT_IN_A_GROUP,
	DRY_GROUP,
	DEGENERATE_KINDS,
} Degenerate;

static EmosCases *
degenerate_cases(const char *json, Degenerate kind)
{
	EmosCases *cases = no_cases(json);

	for (int row = 0; row < (kind == ONE_ROW ? 1 : 60); row++)
	{
		double x[] = {280 + random_normal(), row % 3 == 0, row % 3 == 0};
		Predictors predictors = predictors_of(x);
		double line = 0.7 * x[0] - 190;
		double noisy = line + 0.3 * random_normal();
		double ys[DEGENERATE_KINDS] = {
			noisy, 0, line, fmax(line - 6, 0), x[1] != 0 ? 9 : noisy, x[1] != 0 ? 0 : noisy};

		x[0] = kind == PERFECT_IN_A_GROUP && x[1] != 0 ? 280 : x[0];
		x[2] = kind == DRY_GROUP ? random_uniform() : x[2];
		emos_cases_add(cases, &predictors, ys[kind], 1);
	}
	return cases;
}

static void
no_maximum(void)
{
	for (int i = 0; i < COUNT_OF(all_options); i++)
		for (Degenerate kind = ONE_ROW; kind < DEGENERATE_KINDS; kind++)
		{
			const EmosCases *cases = degenerate_cases(all_options[i], kind);
			const Model *model;

			if ((kind == PERFECT_ABOVE_BOUND || kind == DRY_GROUP) &&
				cases->options.bound != BOUND_CENSORED)
				continue;
			model = model_checked(emos_fit(cases));
			CHECK(!model->summary.converged, "%s of kind %d has no maximum", all_options[i], kind);
			CHECK(isfinite(model->summary.log_score) && isfinite(mean_score(cases, model, true)),
				  "%s of kind %d has scores", all_options[i], kind);
		}
	CHECK(emos_fit(no_cases("{}")) == NULL, "no rows give no model");
}

/* Outcomes with lighter tails than the normal's are best fitted by the t's limit. */
static void
student_t_can_be_normal(void)
{
	EmosCases *cases = no_cases("{\"family\": \"student_t\"}");
	const Model *model;

	for (int row = 0; row < 40; row++)
		emos_cases_add(cases, &(Predictors){0}, row % 2 ? 5 : 1, 1);
	model = emos_fit(cases);
	CHECK(model->summary.converged && isinf(model_estimate(model, PARAMETER_DF, NO_COMPONENT, 0)),
		  "df");
	CHECK_NEAR(model_estimate(model, PARAMETER_INTERCEPT, NO_COMPONENT, 0), 3, 1e-9, 0, "the mean");
	CHECK_NEAR(model_estimate(model, PARAMETER_SCALE_INTERCEPT, NO_COMPONENT, 0), log(2), 1e-9, 0,
			   "the scale");
}

/* Least squares, and so the start, are far off. */
static void
student_t_withstands_outliers(void)
{
	for (int power = 3; power <= 12; power += 3)
	{
		double wild = pow(10, power);
		EmosCases *cases = simulate("{\"family\": \"student_t\"}", 500, false);
		const Model *model;

		((EmosCase *) queue_at(&cases->queue, 7))->y = wild;
		model = emos_fit(cases);
		CHECK(model->summary.converged, "converges beside %g", wild);
		CHECK_NEAR(model_estimate(model, PARAMETER_SLOPE, 0, NAN), 0.8, 0, 0.25, "beside %g", wild);
	}
}

void
run_tests(void)
{
	RUN(derivatives);
	RUN(fits_are_best_by_their_forecasts);
	RUN(intervals_cover);
	RUN(long_records_recover_the_truth);
	RUN(units_do_not_matter);
	RUN(dependent_predictors);
	RUN(no_maximum);
	RUN(student_t_can_be_normal);
	RUN(student_t_withstands_outliers);
}
