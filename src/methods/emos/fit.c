/* Climbing to the best coefficients of EMOS, and turning them back into the user's units. */
#include "methods/emos/likelihood.h"

#include <float.h>

#include "math/optimiser/cholesky.h"
#include "math/sum.h"
#include "methods/emos/terms.h"

#define MAX_VARIABLES (MAX_PREDICTORS + 3)

/* A long record is first fitted on a sample of about this size for each predictor. */
#define SAMPLE_PER_PREDICTOR 1500

/* At the most df a t is refitted as the normal that it nearly is. The least is no maximum. */
#define MOST_DF 1e4
#define LEAST_DF 0.1
#define START_DF 10.0

/* How many scales below a censoring bound leave it all the probability. */
#define FAR_BELOW 40.0

/* The case weights, after the design's factor. */
typedef struct Totals
{
	double weight;
	double inside; /* of the outcomes that are not censored */
} Totals;

typedef struct Climb
{
	Design design;
	EmosLikelihood likelihood;
	Variable variables[MAX_VARIABLES];
	Problem problem;
	Totals totals;
	Optimum *optimum;
} Climb;

static Totals
add_up_weights(const Design *design, int64_t stride)
{
	const EmosCases *cases = design->cases;
	double bound = cases->options.bound == BOUND_CENSORED ? cases->options.lower : -INFINITY;
	Sum weight = {0};
	Sum inside = {0};
	Chunk chunk;

	for (int64_t i = 0; (chunk = chunk_at(cases, stride, i)).count > 0; i++)
	{
		Totals part = {0};

		for (int row = 0; row < chunk.count; row++)
		{
			const EmosCase *at = chunk_case(&chunk, row);

			part.weight += at->weight * design->weight_factor;
			part.inside += at->y > bound ? at->weight * design->weight_factor : 0;
		}
		sum_add(&weight, part.weight);
		sum_add(&inside, part.inside);
	}
	return (Totals){weight.value, inside.value};
}

static void
set_problem(Climb *climb, int64_t stride)
{
	const EmosOptions *options = &climb->design.cases->options;
	int n = count_variables(&climb->likelihood);

	climb->likelihood.stride = stride;
	climb->totals = add_up_weights(&climb->design, stride);
	for (int i = 0; i < n; i++)
		climb->variables[i] = i == df_variable(&climb->design)
								  ? (Variable){VARIABLE_BOUNDED, 1 / MOST_DF, 1 / LEAST_DF}
								  : (Variable){VARIABLE_BOUNDED, -INFINITY, INFINITY};
	climb->problem = (Problem){
		.n = n,
		.variables = climb->variables,
		.evaluate = emos_evaluate,
		.context = &climb->likelihood,
		.total_weight = climb->totals.weight,
		.max_iterations = climb->design.is_exact ? 0 : options->max_iterations,
		.tolerance = options->tolerance,
	};
}

/*
 * Where a score only nears its limit, as that of a station that is always dry does, the gains
 * vanish but Newton's steps do not.
 */
static bool
is_maximum(const Problem *problem, const Optimum *optimum)
{
	int n = problem->n;
	double *curvature = allocate(sizeof(double) * n * n);
	Cholesky factor = cholesky_create(curvature, n);
	double step[MAX_VARIABLES];
	bool is_near = true;

	for (int i = 0; i < n; i++)
		for (int j = 0; j <= i; j++)
			curvature[i * n + j] = curvature[j * n + i] = -optimum->at.hessian[i * n + j];
	for (int i = 0; i < n; i++)
	{
		step[i] = optimum->at.gradient[i];
		cholesky_add(&factor, i, 1e-12 * fabs(curvature[i * n + i]));
	}
	if (factor.count < n)
		return false;
	cholesky_solve(&factor, step);
	for (int i = 0; i < n; i++)
		is_near &= fabs(step[i]) <= fmax(1e-5, 10 * sqrt(problem->tolerance));
	return is_near;
}

static void
climb_from(Climb *climb, const double *start)
{
	EmosLikelihood *likelihood = &climb->likelihood;

	climb->optimum = maximise(&climb->problem, start);
	if (likelihood->family == ERRORS_STUDENT_T && likelihood->stride == 1 &&
		climb->optimum->x[df_variable(&climb->design)] <= 1 / MOST_DF)
	{
		int iterations = climb->optimum->iterations;

		likelihood->family = ERRORS_NORMAL;
		climb->problem.n--;
		climb->optimum = maximise(&climb->problem, climb->optimum->x);
		climb->optimum->iterations += iterations;
	}
	climb->optimum->converged &= !climb->design.is_exact;
}

/* False if the sample, of one case in `stride`, was no good guide. */
static bool
climb_with_sample(Climb *climb, const EmosCases *cases, int64_t stride)
{
	double start[MAX_VARIABLES] = {0};

	if (!design_make(&climb->design, cases, stride))
		return false;
	climb->likelihood = emos_likelihood(&climb->design);
	set_problem(climb, stride);
	start[first_variable(&climb->design, EQUATION_SCALE)] =
		-log(error_terms[cases->options.family].stddev);
	start[df_variable(&climb->design)] = 1 / START_DF;
	if (climb->totals.inside == 0)
		start[0] = -FAR_BELOW;

	climb_from(climb, start);
	if (stride > 1 && climb->optimum->converged)
	{
		set_problem(climb, 1);
		climb_from(climb, climb->optimum->x);
	}
	climb->optimum->converged &= is_maximum(&climb->problem, climb->optimum);
	return stride == 1 || climb->optimum->converged;
}

/* The estimate that is the sum of these times an equation's orthonormal coefficients. */
static Coefficient
estimate_of(const Climb *climb, const Information *information, Equation equation,
			const double *by_column)
{
	const Basis *basis = &climb->design.bases[equation];
	int first = first_variable(&climb->design, equation);
	double gradient[MAX_VARIABLES] = {0};
	Coefficient result = {.estimate = basis->n_columns > basis->rank ? -by_column[basis->rank] : 0};

	for (int r = 0; r < basis->rank; r++)
	{
		gradient[first + r] = by_column[r];
		result.estimate += by_column[r] * climb->optimum->x[first + r];
	}
	result.std_error =
		function_std_error(information, gradient) * sqrt(climb->design.weight_factor);
	return result;
}

static void
add_equation(Model *model, const Climb *climb, const Information *information, Equation equation)
{
	const Design *design = &climb->design;
	const Basis *basis = &design->bases[equation];
	const EquationForm *form = &equation_forms[equation];
	const Scaled *outcome = &basis->columns[basis->rank];
	bool is_location = equation == EQUATION_LOCATION;
	double unit = is_location ? design->unit : 1;
	double by_column[MAX_COLUMNS] = {0};
	Coefficient found;

	for (int i = 0, j = 1; i < design->cases->counts[equation]; i++)
	{
		if (j == basis->rank ||
			basis->columns[j].place != predictor_place(design->cases, equation, i))
		{
			model_add(model, form->slope, i, 0, NAN);
			continue;
		}
		for (int r = 0; r < basis->n_columns; r++)
			by_column[r] = basis_row(basis, r)[j];
		found = estimate_of(climb, information, equation, by_column);
		model_add(model, form->slope, i, found.estimate * unit * basis->columns[j].factor,
				  found.std_error * unit * basis->columns[j].factor);
		j++;
	}

	for (int r = 0; r < basis->n_columns; r++)
	{
		by_column[r] = basis_row(basis, r)[0];
		for (int j = 1; j < basis->rank; j++)
			by_column[r] -= basis_row(basis, r)[j] * basis->columns[j].shift;
	}
	found = estimate_of(climb, information, equation, by_column);
	model_add(model, form->intercept, NO_COMPONENT,
			  found.estimate * unit +
				  (is_location ? outcome->shift / outcome->factor : log(design->unit)),
			  found.std_error * unit);
}

static void
add_df(Model *model, const Climb *climb, const Information *information)
{
	int place = df_variable(&climb->design);
	double df;

	if (climb->likelihood.family == ERRORS_NORMAL)
	{
		model_add(model, PARAMETER_DF, NO_COMPONENT, INFINITY, NAN);
		return;
	}
	df = 1 / climb->optimum->x[place];
	model_add(model, PARAMETER_DF, NO_COMPONENT, df,
			  variable_std_error(information, place) * sqrt(climb->design.weight_factor) * df * df);
}

static double
mean_log_score(Climb *climb)
{
	Objective at = climb->optimum->at;

	if (climb->likelihood.by_crps)
	{
		climb->likelihood.by_crps = false;
		at = objective_create(climb->problem.n);
		objective_clear(&at, climb->problem.n);
		emos_evaluate(&climb->likelihood, climb->optimum->x, &at);
	}
	return (at.value - climb->totals.inside * log(climb->design.unit)) / climb->totals.weight;
}

static Model *
model_of(Climb *climb, const EmosCases *cases)
{
	const EmosOptions *options = &cases->options;
	const int *counts = cases->counts;
	Model *model = model_create(&emos_method, counts[counts[1] > counts[0]], NULL);
	Optimum for_errors = *climb->optimum;
	const Information *information;

	/* The curvature of the CRPS is no information. */
	for_errors.converged &= !options->by_crps;
	information = information_at(&climb->problem, &for_errors);
	add_equation(model, climb, information, EQUATION_LOCATION);
	add_equation(model, climb, information, EQUATION_SCALE);
	if (options->family == ERRORS_STUDENT_T)
		add_df(model, climb, information);

	model->settings[SETTING_FAMILY] = options->family;
	if (options->bound != BOUND_NONE)
		model->settings[options->bound == BOUND_CENSORED ? SETTING_CENSORED : SETTING_TRUNCATED] =
			options->lower;
	model->summary = (FitSummary){
		.n = cases->queue.count,
		.n_skipped = cases->n_skipped,
		.total_weight = climb->totals.weight / climb->design.weight_factor,
		.log_score = mean_log_score(climb),
		.n_parameters = df_variable(&climb->design) + (options->family == ERRORS_STUDENT_T),
		.iterations = climb->optimum->iterations,
		.converged = climb->optimum->converged,
	};
	return model;
}

Model *
emos_fit(const EmosCases *cases)
{
	int64_t sample = (int64_t) SAMPLE_PER_PREDICTOR * (2 + cases->counts[0] + cases->counts[1]);
	int64_t stride = (cases->queue.count / sample) | 1;
	Climb *climb;

	if (cases->queue.count == 0)
		return NULL;
	climb = allocate(sizeof(Climb));
	if (stride == 1 || !climb_with_sample(climb, cases, stride))
		climb_with_sample(climb, cases, 1);
	return model_of(climb, cases);
}
