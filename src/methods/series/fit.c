#include "methods/series/fit.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "methods/series/likelihood.h"
#include "math/optimiser/optimiser.h"
#include "fit/options.h"

/* To reach any of these means that there is no maximum. omega is relative to the mean square. */
#define LEAST_OMEGA 1e-30
#define MOST_OMEGA 1e10
#define LEAST_DF 2.001

#define N_STARTS 3

/* A GARCH may be highest at omega = 0, which this stands for, since a variance must be positive. */
#define EDGE_OMEGA 1e-12
#define NEAR_EDGE 1e-5

/* Beyond this length, a climb from the usual starts finds that edge if it is the highest. */
#define SHORT_SERIES 2500

SeriesOptions
series_options_parse(const Json *json, const Method *method)
{
	static const char *const keys[] = {"ma", "innovations", "max_iterations", "tolerance", NULL};
	static const char *const innovations[] = {"student_t", "normal", NULL};
	bool garch = method == &garch_method;

	options_check_keys(json, garch ? "garch_fit" : "ma_fit", garch ? keys : keys + 2);
	return (SeriesOptions){
		.method = method,
		.moving_average = !garch || option_flag(json, "ma", false),
		.student_t = garch && option_choice(json, "innovations", innovations) == 0,
		.max_iterations = option_max_iterations(json),
		.tolerance = option_tolerance(json),
	};
}

void
series_options_require_same(const SeriesOptions *a, const SeriesOptions *b)
{
	if (a->moving_average != b->moving_average || a->student_t != b->student_t ||
		a->max_iterations != b->max_iterations || a->tolerance != b->tolerance)
		fail_with(FAIL_INVALID_PARAMETER, NULL, "Pass a constant, or add the options to GROUP BY.",
				  "options must be the same in every row of a fit");
}

/* Relative to the largest value, so that no square overflows. 1 for a series of zeros. */
static double
unit_of(const double *values, int64_t count)
{
	double largest = 0;
	double sum = 0;

	for (int64_t t = 0; t < count; t++)
	{
		check_interrupts_at(t);
		largest = fmax(largest, fabs(values[t]));
	}
	if (largest == 0)
		return 1;

	for (int64_t t = 0; t < count; t++)
	{
		check_interrupts_at(t);
		sum += (values[t] / largest) * (values[t] / largest);
	}
	return fmax(largest * sqrt(sum / (double) count), DBL_MIN);
}

/* The root of rho = theta / (1 + theta^2), for the first autocorrelation rho. */
static double
theta_by_moments(const Series *series)
{
	double rho = 0;

	for (int64_t t = 1; t < series->count; t++)
	{
		check_interrupts_at(t);
		rho += (series->values[t] / series->unit) * (series->values[t - 1] / series->unit);
	}
	rho = fmax(-0.49, fmin(0.49, rho / (double) series->count));
	return 2 * rho / (1 + sqrt(1 - 4 * rho * rho));
}

static void
evaluate(void *context, const double *point, Objective *at)
{
	SeriesSlopes slopes;

	at->value = series_log_likelihood(context, point, &slopes);
	for (int i = 0; i < SERIES_PARAMETERS; i++)
	{
		at->gradient[i] = slopes.gradient[i];
		for (int j = 0; j <= i; j++)
			at->hessian[i * SERIES_PARAMETERS + j] = slopes.hessian[i][j];
	}
}

static void
choose_variables(const SeriesOptions *options, Variable *variables)
{
	bool garch = options->method == &garch_method;
	Variable fixed = {VARIABLE_FIXED};

	variables[SERIES_THETA] = options->moving_average ? (Variable){VARIABLE_BOUNDED, -1, 1} : fixed;
	variables[SERIES_OMEGA] = (Variable){VARIABLE_POSITIVE, LEAST_OMEGA, MOST_OMEGA};
	variables[SERIES_ALPHA] = garch ? (Variable){VARIABLE_BOUNDED, 0, INFINITY} : fixed;
	variables[SERIES_BETA] = garch ? (Variable){VARIABLE_BOUNDED, 0, 1} : fixed;
	variables[SERIES_INVERSE_DF] =
		options->student_t ? (Variable){VARIABLE_BOUNDED, 0, 1 / LEAST_DF} : fixed;
}

/*
 * Short or quiet series have several maxima: a GARCH's lie at long and at short memory, an MA's
 * near theta = -1 and 1. The starts cover these, each with the series' own variance in the long
 * run.
 */
static void
choose_start(const SeriesOptions *options, double theta, int which, double *start)
{
	static const double thetas[N_STARTS] = {0, -0.95, 0.95};
	static const double alphas[N_STARTS] = {0.1, 0.02, 0.2};
	static const double betas[N_STARTS] = {0.85, 0.975, 0.1};
	bool garch = options->method == &garch_method;

	start[SERIES_THETA] = garch || which == 0 ? theta : thetas[which];
	start[SERIES_ALPHA] = garch ? alphas[which] : 0;
	start[SERIES_BETA] = garch ? betas[which] : 0;
	start[SERIES_OMEGA] = 1 - start[SERIES_ALPHA] - start[SERIES_BETA];
	start[SERIES_INVERSE_DF] = options->student_t ? 0.1 : 0;
}

/* A maximum beats a climb that found none, and a later start must win by more than rounding. */
static bool
is_better(const Optimum *candidate, const Optimum *best, const Problem *problem)
{
	if (candidate->converged != best->converged)
		return candidate->converged;
	return candidate->at.value > best->at.value + 1e-10 * problem->total_weight;
}

static Optimum *
climb(const Problem *problem, const double *start)
{
	Optimum *optimum = maximise(problem, start);

	optimum->converged &= optimum->x[SERIES_INVERSE_DF] < 1 / LEAST_DF;
	return optimum;
}

/* The top of the edge is a maximum if the likelihood falls away from it, and has a limit there. */
static Optimum *
climb_along_edge(const Problem *problem, const double *near)
{
	Variable variables[SERIES_PARAMETERS];
	double start[SERIES_PARAMETERS];
	Problem edge = *problem;
	Optimum *optimum;
	double slope;

	edge.variables = memcpy(variables, problem->variables, sizeof variables);
	variables[SERIES_OMEGA].kind = VARIABLE_FIXED;
	memcpy(start, near, sizeof start);
	start[SERIES_OMEGA] = EDGE_OMEGA;
	optimum = climb(&edge, start);
	slope = optimum->at.gradient[SERIES_OMEGA];
	if (optimum->converged && slope > 0)
	{
		optimum->x[SERIES_OMEGA] = 100 * NEAR_EDGE;
		return climb(problem, optimum->x);
	}
	optimum->converged &= -slope * EDGE_OMEGA <= 1e-8 * problem->total_weight;
	return optimum;
}

static Optimum *
better_of(Optimum *best, Optimum *candidate, const Problem *problem)
{
	return best == NULL || is_better(candidate, best, problem) ? candidate : best;
}

static Optimum *
best_of_starts(const Problem *problem, const Series *series, const SeriesOptions *options)
{
	bool garch = options->method == &garch_method;
	double theta = options->moving_average ? theta_by_moments(series) : 0;
	Optimum *best = NULL;

	for (int which = 0; which < N_STARTS; which++)
	{
		double start[SERIES_PARAMETERS];
		Optimum *optimum;

		choose_start(options, theta, which, start);
		optimum = climb(problem, start);
		best = better_of(best, optimum, problem);
		if (garch && !optimum->converged && optimum->x[SERIES_OMEGA] < NEAR_EDGE)
			best = better_of(best, climb_along_edge(problem, optimum->x), problem);
		if (garch && which == 1 && series->count <= SHORT_SERIES)
			best = better_of(best, climb_along_edge(problem, start), problem);
	}
	return best;
}

/* A spread in the data's own units must be a number that has all its digits. */
static double
representable(double spread, const Series *series)
{
	if (spread < DBL_MIN || spread > DBL_MAX)
		fail_with(FAIL_OUT_OF_RANGE,
				  format_text("Its root mean square is %s.", number_text(series->unit)),
				  "Rescale the series.",
				  "the variance of the series is out of range for double precision");
	return spread;
}

static void
add_coefficients(Model *model, const Series *series, const SeriesOptions *options, const double *x,
				 const double *errors)
{
	double unit = series->unit;
	double eta = x[SERIES_INVERSE_DF];

	if (options->moving_average)
		model_add(model, PARAMETER_THETA, NO_COMPONENT, x[SERIES_THETA], errors[SERIES_THETA]);
	if (options->method == &ma_method)
	{
		double sigma = representable(unit * sqrt(x[SERIES_OMEGA]), series);

		model_add(model, PARAMETER_SIGMA, NO_COMPONENT, sigma,
				  sigma * (errors[SERIES_OMEGA] / (2 * x[SERIES_OMEGA])));
		return;
	}

	model->settings[SETTING_INITIAL_VARIANCE] = representable(unit * unit, series);
	model_add(model, PARAMETER_OMEGA, NO_COMPONENT,
			  representable(unit * unit * x[SERIES_OMEGA], series),
			  unit * unit * errors[SERIES_OMEGA]);
	model_add(model, PARAMETER_ALPHA, NO_COMPONENT, x[SERIES_ALPHA], errors[SERIES_ALPHA]);
	model_add(model, PARAMETER_BETA, NO_COMPONENT, x[SERIES_BETA], errors[SERIES_BETA]);
	if (options->student_t)
		model_add(model, PARAMETER_DF, NO_COMPONENT, eta > 0 ? 1 / eta : INFINITY,
				  errors[SERIES_INVERSE_DF] / (eta * eta));
}

Model *
series_fit(const double *values, int64_t count, const SeriesOptions *options)
{
	Series series = {values, count, unit_of(values, count), options->method == &ma_method};
	Variable variables[SERIES_PARAMETERS];
	Problem problem = {
		.n = SERIES_PARAMETERS,
		.variables = variables,
		.evaluate = evaluate,
		.context = &series,
		.total_weight = (double) count,
		.max_iterations = options->max_iterations,
		.tolerance = options->tolerance,
	};
	const Optimum *optimum;
	const Information *information;
	double errors[SERIES_PARAMETERS];
	Model *model;

	choose_variables(options, variables);
	optimum = best_of_starts(&problem, &series, options);
	if (optimum->x[SERIES_OMEGA] == EDGE_OMEGA)
		variables[SERIES_OMEGA].kind = VARIABLE_FIXED;
	information = information_at(&problem, optimum);
	for (int i = 0; i < SERIES_PARAMETERS; i++)
		errors[i] = variable_std_error(information, i);

	model = model_create(options->method, 0, NULL);
	add_coefficients(model, &series, options, optimum->x, errors);
	model->summary = (FitSummary){
		.n = count,
		.total_weight = (double) count,
		.log_score = optimum->at.value / (double) count - log(series.unit),
		.n_parameters = model->n_coefficients,
		.iterations = optimum->iterations,
		.converged = optimum->converged,
	};
	return model;
}
