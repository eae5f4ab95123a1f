/* The likelihood, the fit and the forecasts of the MA and GARCH models. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "forecast/forecast.h"
#include "methods/series/fit.h"
#include "methods/series/likelihood.h"
#include "methods/series/predict.h"
#include "model/codec.h"
#include "harness.h"

#define LENGTH 200

static double
unit_t(double df)
{
	return gsl_cdf_tdist_Pinv(random_uniform(), df) * sqrt((df - 2) / df);
}

static double *
simulate(int count, double theta, double omega, double alpha, double beta, double df)
{
	double *values = allocate(count * sizeof(double));
	double variance = omega / (1 - alpha - beta);
	double last = 0;

	for (int t = 0; t < count; t++)
	{
		double z = sqrt(variance) * unit_t(df);

		values[t] = z + theta * last;
		variance = omega + alpha * z * z + beta * variance;
		last = z;
	}
	return values;
}

static Model *
fit(const double *values, int count, const Method *method, const char *json)
{
	SeriesOptions options = series_options_parse(json_parse(json, "options"), method);

	return model_checked(series_fit(values, count, &options));
}

static void
check_slopes(const Series *series, const double *point)
{
	const double step = 1e-6;
	SeriesSlopes at;

	series_log_likelihood(series, point, &at);
	for (int i = 0; i < SERIES_PARAMETERS; i++)
	{
		SeriesSlopes side[2];
		double value[2];

		for (int s = 0; s < 2; s++)
		{
			double moved[SERIES_PARAMETERS];

			memcpy(moved, point, sizeof(moved));
			moved[i] += s ? step : -step;
			value[s] = series_log_likelihood(series, moved, &side[s]);
		}
		CHECK_NEAR(at.gradient[i], (value[1] - value[0]) / (2 * step), 1e-6, 1e-5, "gradient %d",
				   i);
		for (int j = 0; j < SERIES_PARAMETERS; j++)
			CHECK_NEAR(at.hessian[i][j], (side[1].gradient[j] - side[0].gradient[j]) / (2 * step),
					   1e-5, 1e-4, "Hessian %d, %d at 1/df = %g", i, j, point[SERIES_INVERSE_DF]);
	}
}

static void
slopes_match_finite_differences(void)
{
	static const double inverse_dfs[] = {0, 1e-4, 0.0199, 0.0201, 0.1, 0.3, 0.47};

	for (int turn = 0; turn < 10 * COUNT_OF(inverse_dfs); turn++)
	{
		Series series = {simulate(LENGTH, 0.3, 0.1, 0.1, 0.8, 5), LENGTH, 1.3, turn % 2};
		double point[] = {1.8 * random_uniform() - 0.9, 0.05 + random_uniform(), random_uniform(),
						  0.95 * random_uniform(), inverse_dfs[turn % COUNT_OF(inverse_dfs)]};

		check_slopes(&series, point);
	}
}

static double
mean_forecast_score(const Model *model, const double *values, int count)
{
	SeriesForecaster forecaster = series_forecaster(model);
	double sum = 0;

	for (int t = 0; t < count; t++)
	{
		Forecast forecast;

		forecast_open(&forecast, series_forecast(&forecaster));
		sum += wide_log(forecast_likelihood(&forecast, values[t]));
		series_observe(&forecaster, values[t]);
	}
	return sum / count;
}

static const struct
{
	const Method *method;
	const char *options;
} variants[] = {
	{&ma_method, "{}"},
	{&garch_method, "{}"},
	{&garch_method, "{\"ma\": true}"},
	{&garch_method, "{\"innovations\": \"normal\"}"},
};

static void
a_fit_reports_the_score_of_its_forecasts_at_any_scale(void)
{
	for (int turn = 0; turn < 10 * COUNT_OF(variants); turn++)
	{
		int which = turn % COUNT_OF(variants);
		double omega = random_log_uniform(1e-100, 1e100);
		const double *values = simulate(LENGTH, -0.4, omega, 0.15, 0.7, 6);
		const Model *model = fit(values, LENGTH, variants[which].method, variants[which].options);

		CHECK_NEAR(model->summary.log_score, mean_forecast_score(model, values, LENGTH), 1e-11,
				   1e-11, "%s with omega %g", variants[which].options, omega);
	}
}

static void
a_long_series_gives_back_its_parameters(void)
{
	static const Coefficient truth[] = {
		{PARAMETER_THETA, .estimate = 0.3}, {PARAMETER_OMEGA, .estimate = 2e-6},
		{PARAMETER_ALPHA, .estimate = 0.1}, {PARAMETER_BETA, .estimate = 0.85},
		{PARAMETER_DF, .estimate = 6},
	};
	const Model *model =
		fit(simulate(20000, 0.3, 2e-6, 0.1, 0.85, 6), 20000, &garch_method, "{\"ma\": true}");

	CHECK(model->summary.converged, "convergence");
	for (int i = 0; i < COUNT_OF(truth); i++)
	{
		const Coefficient *found = model_find(model, truth[i].parameter, NO_COMPONENT);
		const char *name = parameter_name(truth[i].parameter);

		CHECK_NEAR(found->estimate, truth[i].estimate, 0, 3.5 * found->std_error, "%s", name);
		CHECK(found->std_error < 0.15 * truth[i].estimate, "the error of %s", name);
	}
}

/* Their asymptotic variances are (1 - theta^2) / n and sigma^2 / 2n. */
static void
an_ma_has_the_textbook_standard_errors(void)
{
	const Model *model = fit(simulate(20000, 0.6, 4, 0, 0, 1e6), 20000, &ma_method, "{}");

	CHECK_NEAR(model->coefficients[0].std_error, 0.8 / sqrt(20000), 0.03, 0, "theta");
	CHECK_NEAR(model->coefficients[1].std_error, 2 / sqrt(40000), 0.03, 0, "sigma");
}

static void
degenerate_series_give_usable_models(void)
{
	static const double series[][6] = {
		{0, 0, 0, 0, 0, 0},    {3, 3, 3, 3, 3, 3}, {1, 0, 0, 0, 0, 0},
		{1, -1, 1, -1, 1, -1}, {0, 0, 0, 0, 0, 1}, {1e-9, 1e9, 1e-9, 1, 2, 3},
	};

	for (int i = 0; i < COUNT_OF(series); i++)
		for (int count = 1; count <= 6; count++)
			for (int which = 0; which < COUNT_OF(variants); which++)
			{
				const Model *model =
					fit(series[i], count, variants[which].method, variants[which].options);

				CHECK_NEAR(model->summary.log_score, mean_forecast_score(model, series[i], count),
						   1e-9, 1e-9, "series %d, %d values, variant %d", i, count, which);
				if (i == 0)
					CHECK(!model->summary.converged || (count == 1 && which > 0),
						  "%d zeros have no maximum in variant %d", count, which);
			}
}

static void
nearly_all_ordinary_series_converge(void)
{
	int failures = 0;

	for (int turn = 0; turn < 200; turn++)
	{
		double alpha = turn % 5 == 0 ? 0 : 0.2 * random_uniform();
		double beta = (0.99 - alpha) * random_uniform();
		int which = turn % COUNT_OF(variants);
		const double *values = simulate(500, 0.2, 1, alpha, beta, random_log_uniform(4, 100));

		failures +=
			!fit(values, 500, variants[which].method, variants[which].options)->summary.converged;
	}
	CHECK(failures <= 2, "%d of 200 did not converge", failures);
}

void
run_tests(void)
{
	RUN(slopes_match_finite_differences);
	RUN(a_fit_reports_the_score_of_its_forecasts_at_any_scale);
	RUN(a_long_series_gives_back_its_parameters);
	RUN(an_ma_has_the_textbook_standard_errors);
	RUN(degenerate_series_give_usable_models);
	RUN(nearly_all_ordinary_series_converge);
}
