/*
 * Seeded hard problems: few rows, many components, near-duplicates, useless components, heavy tails
 * and absences. Set FIT_PROBLEMS to "FIRST COUNT" for other seeds.
 */
#include <stdio.h>
#include <stdlib.h>

#include "fit_cases.h"
#include "harness.h"

#define PROBLEMS 2000
#define ROWS_PER_PARAMETER 20

/* To save time, most problems with more rows times components than this are cut down to it, or to
 * less for the slower likelihoods. */
#define USUAL_CELLS 6000

/* Prediction is slow under the sanitizers, so the scores of larger problems are not recomputed. */
#define MOST_RESCORED_CELLS 1000

typedef struct Variant
{
	const char *options;
	const Method *method;
	bool discrete;
} Variant;

/* Every problem gets a TLP, and one of these. */
static const Variant variants[] = {
	{"{}", &blp_method},
	{"{}", &slp_method},
	{"{}", &glp_method},
	{"{}", &blp_method},
	{"{}", &slp_method},
	{"{\"symmetric\": true}", &blp_method},
	{"{}", &blp_method, true},
	{"{\"link\": \"logit\"}", &glp_method, true},
	{"{\"link\": \"geometric\"}", &glp_method},
	{"{\"link\": \"harmonic\"}", &glp_method},
	{"{\"shrinkage\": 0.5}", &blp_method},
};

typedef struct Score
{
	int ample; /* fits with enough rows for each parameter */
	int converged;
	int64_t iterations;
} Score;

typedef enum Role
{
	INFORMED,
	DUPLICATE,
	USELESS,
} Role;

typedef struct Forecaster
{
	Role role;
	double noise;
	double bias;
	double stddev;
} Forecaster;

static Forecaster
draw_forecaster(int i)
{
	double kind = random_uniform();

	if (i > 0 && kind < 0.25)
		return (Forecaster){DUPLICATE, random_below(4) == 0 ? 0 : random_log_uniform(1e-9, 1e-2)};
	if (kind > 0.75)
		return (Forecaster){USELESS, 3, 5 * random_normal(), random_log_uniform(0.1, 10)};
	return (Forecaster){INFORMED, random_log_uniform(0.05, 1.5), 0.3 * random_normal(),
						random_log_uniform(0.5, 3)};
}

static const Dist *
forecast_of(double mean, double stddev, bool discrete)
{
	const Dist *normal = dist_make_normal(mean, stddev);

	if (!discrete)
		return normal;
	return dist_make(FAMILY_ROUNDED, (DistArg[MAX_ARGUMENTS]){DIST_ARG(normal), NUMBER_ARG(1)});
}

static Panel
draw_problem(Variant variant)
{
	bool discrete = variant.discrete;
	int n = (int) random_log_uniform(5, discrete ? 500 : 5001);
	int k = (int) random_log_uniform(1, 51);
	int cells = discrete || variant.method == &glp_method ? USUAL_CELLS / 3 : USUAL_CELLS;
	bool full_size = n * k <= cells || random_below(variant.method == &glp_method ? 64 : 16) == 0;
	Panel panel = panel_create(full_size ? n : cells / k, k);
	Forecaster *forecasters = allocate(panel.k * sizeof(Forecaster));
	bool heavy = random_below(2);

	for (int i = 0; i < panel.k; i++)
		forecasters[i] = draw_forecaster(i);
	for (int row = 0; row < panel.n; row++)
	{
		double signal = 2 * random_normal();
		double y = signal + random_normal() / (heavy ? sqrt(-log(random_uniform())) : 1);
		double mean = 0;
		double stddev = 1;

		for (int i = 0; i < panel.k; i++)
		{
			const Forecaster *f = &forecasters[i];

			if (f->role != DUPLICATE)
			{
				mean = f->bias + (f->role == INFORMED ? signal : 0);
				stddev = f->stddev;
			}
			mean += f->noise * random_normal();
			panel_row(&panel, row)[i] = forecast_of(mean, stddev, discrete);
		}
		panel.y[row] = discrete ? round(y) : y;
	}
	if (random_below(2))
		panel_thin(&panel, 1.0 / 3);
	return panel;
}

static double *
variables_of(const Model *model, const Layout *layout)
{
	double *x = layout_neutral(layout);
	double sum = 0;

	for (int i = 0; i < layout->n_shares; i++)
		sum += model->coefficients[i].estimate;
	for (int i = 0; i < layout->n; i++)
		if (i < layout->n_shares)
			x[i] = model->coefficients[i].estimate / sum;
		else
			x[i] = model->method == &glp_method ? sum : model->coefficients[i].estimate;
	return x;
}

static double
objective(Surface *surface, const double *x)
{
	surface_value(surface, x);
	layout_add_shrinkage(surface->layout, surface->layout->options->shrinkage, x, &surface->at);
	return surface->at.value;
}

/* The most that is gained by moving one variable, as far as Newton's step or 1% of itself. */
static double
probed_gain(Surface *surface, const double *x, int i, double step, double height)
{
	const Layout *layout = surface->layout;
	double *moved = allocate(layout->n * sizeof(double));
	double reach = x[i] > 0 ? 0.01 * x[i] : 1e-6;
	double gain = 0;

	step = fmax(-reach, fmin(step, reach));
	for (int turn = 0; turn < 3; turn++)
	{
		for (int j = 0; j < layout->n; j++)
			moved[j] = (x[j] + (j == i) * step) /
					   (i < layout->n_shares && j < layout->n_shares ? 1 + step : 1);
		gain = fmax(gain, objective(surface, moved) - height - surface->at.rounding);
		step /= 8;
	}
	return gain;
}

/* Where a slope seems to promise more than the tolerance, values must show that it does not. */
static void
check_optimality(const Rows *rows, const Model *model, int seed)
{
	Surface surface = surface_of(rows);
	int n = surface.layout->n;
	double *x = variables_of(model, surface.layout);
	double height = objective(&surface, x);
	double *gradient = allocate_copy(surface.at.gradient, n * sizeof(double));
	double *hessian = allocate_copy(surface.at.hessian, sizeof(double) * n * n);
	double allowed = 2 * DEFAULT_TOLERANCE * (double) model->summary.n + 4e-15 * fabs(height) +
					 surface.at.rounding;

	for (int i = 0; i < n; i++)
	{
		double step = fmax(-x[i], fmin(gradient[i] / fabs(hessian[i * n + i]), 1));
		double gain = gradient[i] == 0 ? 0 : 0.5 * gradient[i] * step;

		if (gain > allowed)
			gain = probed_gain(&surface, x, i, step, height);
		CHECK(gain <= allowed, "seed %d, %s: variable %d at %g with slope %g can gain %g", seed,
			  model->method->name, i, x[i], gradient[i], gain);
	}
}

static const Model *
check_fit(const Panel *panel, Variant variant, int seed, Score *score)
{
	Rows *rows = panel_rows(panel, 0, panel->n, variant.method, variant.options);
	const Model *model = fit_rows(rows);
	const FitSummary *summary = &model->summary;

	CHECK(isfinite(summary->log_score) && summary->n == panel->n, "seed %d: log score %g", seed,
		  summary->log_score);
	for (int i = 0; i < model->n_coefficients; i++)
		CHECK(model->coefficients[i].estimate >= 0 && isfinite(model->coefficients[i].estimate),
			  "seed %d: coefficient %d", seed, i);
	if (summary->converged)
		check_optimality(rows, model, seed);
	if (panel->n * panel->k <= MOST_RESCORED_CELLS)
		CHECK_NEAR(summary->log_score, panel_log_score(panel, model), 1e-9,
				   summary->converged ? 1e-10 : 1e-8, "seed %d, %s %s: score of the predictions",
				   seed, variant.method->name, variant.options);
	if (panel->n >= ROWS_PER_PARAMETER * summary->n_parameters)
	{
		score->ample++;
		score->converged += summary->converged;
		score->iterations += summary->iterations;
	}
	return model;
}

static void
check_rate(const char *label, Score score, double least)
{
	printf("# %s: %d of %d with ample rows converged, in %.1f iterations on average\n", label,
		   score.converged, score.ample, (double) score.iterations / score.ample);
	CHECK(score.converged >= least * score.ample, "%s", label);
}

static void
hard_problems(void)
{
	char *choice = getenv("FIT_PROBLEMS");
	int first = choice != NULL ? (int) strtol(choice, &choice, 10) : 0;
	int count = choice != NULL ? (int) strtol(choice, NULL, 10) : PROBLEMS;
	Score scores[4] = {0};
	Score harmonic = {0};

	for (int seed = first; seed < first + count; seed++)
	{
		Variant variant = variants[seed % COUNT_OF(variants)];
		const Model *linear;
		const Model *other;
		Panel panel;

		random_seed(seed);
		panel = draw_problem(variant);
		linear = check_fit(&panel, (Variant){"{}", &tlp_method}, seed, &scores[0]);
		other = check_fit(&panel, variant, seed,
						  strstr(variant.options, "harmonic") ? &harmonic
															  : &scores[method_id(variant.method)]);
		if (variant.method != &glp_method && strstr(variant.options, "shrinkage") == NULL)
			CHECK(other->summary.log_score >=
					  linear->summary.log_score - 1e-12 * (1 + fabs(linear->summary.log_score)),
				  "seed %d: %s is %g below the TLP", seed, variant.method->name,
				  linear->summary.log_score - other->summary.log_score);
		plain_host_reset();
	}
	for (int id = 0; id <= method_id(&glp_method); id++)
		check_rate(methods[id]->name, scores[id], 0.99);

	/* Where 1 / F is astronomical, the best weights can be smaller than LEAST_SHARE. */
	check_rate("harmonic glp", harmonic, 0.75);
}

void
run_tests(void)
{
	RUN(hard_problems);
}
