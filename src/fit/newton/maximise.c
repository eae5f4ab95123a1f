/* The outer loop: which step to try, how much of it to take, and when to stop. */
#include "fit/optimiser.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "fit/newton/step.h"

/* A step is taken if it gains this part of what its slope promises (Armijo's rule). */
#define SUFFICIENT_GAIN 1e-4
#define SHORTEST_FRACTION 1e-13

/* After a step this short the objective is known without evaluating it. */
#define NEGLIGIBLE_MOVE 1e-6

/* For each case, the least slope that surely holds a variable on its bound. */
#define LEAST_PRESSURE 1e-6

/* How many steps may follow once there is plainly no maximum, to settle the other variables. */
#define STEPS_WITHOUT_MAXIMUM 8

typedef struct Search
{
	const Problem *problem;
	Optimum *best;
	double *trial;
	Evaluation at_trial;
	Chart chart;
	Quadratic model;
	Step step;
	bool *lift_failed; /* by variable */
	bool polishing;    /* the last step began within the tolerance */
	int hopeless_steps;
} Search;

Evaluation
evaluation_create(int n)
{
	double *space = allocate(((size_t) n + 2) * n * sizeof(double));

	return (Evaluation){.gradient = space, .hessian = space + 2 * n, .set_scale = space + n};
}

void
evaluation_clear(Evaluation *at, int n)
{
	at->value = 0;
	at->rounding = 0;
	memset(at->gradient, 0, n * sizeof(double));
	memset(at->hessian, 0, (size_t) n * n * sizeof(double));
	for (int i = 0; i < n; i++)
		at->set_scale[i] = INFINITY;
}

void
evaluation_release(Evaluation *at)
{
	release(at->gradient);
}

void
optimum_release(Optimum *optimum)
{
	release(optimum->x);
	evaluation_release(&optimum->at);
	release(optimum);
}

static void
evaluate(const Problem *problem, const double *x, Evaluation *at)
{
	check_interrupts();
	evaluation_clear(at, problem->n);
	problem->evaluate(problem->context, x, at);
}

/* Moves to a fraction of the step if the objective there gains at least `demand`. */
static bool
try_point(Search *search, double fraction, double demand)
{
	Optimum *best = search->best;
	Evaluation left = best->at;

	chart_point(&search->chart, search->step.move, fraction, search->trial);
	evaluate(search->problem, search->trial, &search->at_trial);
	if (!isfinite(search->at_trial.value) || search->at_trial.value - left.value < demand)
		return false;

	memcpy(best->x, search->trial, search->problem->n * sizeof(double));
	best->at = search->at_trial;
	search->at_trial = left;
	best->iterations++;
	return true;
}

static double
value_noise(const Search *search)
{
	const Evaluation *at = &search->best->at;

	return at->rounding + 16 * DBL_EPSILON * (fabs(at->value) + search->problem->cases);
}

/* Only a whole step is excused a loss within rounding, or the search could creep on for ever. */
static bool
line_search(Search *search)
{
	double demand = SUFFICIENT_GAIN * search->step.slope;
	double fraction = 0.5;

	if (try_point(search, 1, demand - value_noise(search)))
		return true;
	while (fraction >= SHORTEST_FRACTION && fraction * search->step.slope > value_noise(search))
	{
		if (try_point(search, fraction, fraction * demand))
			return true;
		fraction *= fraction > 0.1 ? 0.5 : 0.1;
	}
	return false;
}

/*
 * A share that alone explains m cases adds m ln(x + e) to the objective, with e perhaps 1e-300,
 * and Newton's step would only double x + e. But slope^2 / curvature is m, so the share can go
 * straight to m over all the cases. Returns that move, or zero for an ordinary share.
 */
static double
lift_of(const Search *search, int i)
{
	const Chart *chart = &search->chart;
	const Problem *problem = search->problem;
	double slope = chart->gradient[i] / problem->cases;
	double curvature = fabs(chart->hessian[i * problem->n + i]) / problem->cases;

	if (problem->variables[i].kind != VARIABLE_SHARE || chart->axes[i].leads ||
		search->lift_failed[i])
		return 0;
	if (slope > 4 || (chart->origin[i] == 0 && curvature > 1e12))
		return fmin(slope * slope / curvature, 0.5);
	return 0;
}

static bool
lift_shares(Search *search)
{
	double *move = search->step.move;
	bool any = false;

	for (int i = 0; i < search->problem->n; i++)
	{
		move[i] = lift_of(search, i);
		any |= move[i] > 0;
	}
	if (!any)
		return false;
	if (try_point(search, 1, value_noise(search)))
		return true;
	for (int i = 0; i < search->problem->n; i++)
		search->lift_failed[i] |= move[i] > 0;
	return false;
}

/* Where the supremum is at infinity the gain dwindles, but the steps in a logarithm do not. */
static bool
is_drifting(const Search *search)
{
	const Problem *problem = search->problem;
	double most = fmax(1e-3, 10 * sqrt(problem->tolerance));

	for (int i = 0; i < problem->n; i++)
		if (problem->variables[i].kind == VARIABLE_POSITIVE && fabs(search->step.move[i]) > most)
			return true;
	return false;
}

static bool
has_run_off(const Search *search)
{
	for (int i = 0; i < search->problem->n; i++)
	{
		const Variable *variable = &search->problem->variables[i];
		double x = search->best->x[i];

		if (variable->kind == VARIABLE_POSITIVE &&
			(x <= variable->lower * (1 + 1e-9) || x >= variable->upper * (1 - 1e-9)))
			return true;
	}
	return false;
}

/* A share at zero with no slope could trade places with an identical one. */
static bool
bounds_are_pressed(const Search *search)
{
	for (int i = 0; i < search->problem->n; i++)
	{
		const Axis *axis = &search->chart.axes[i];

		if ((axis->lower == 0) != (axis->upper == 0) &&
			fabs(search->chart.gradient[i]) < LEAST_PRESSURE * search->problem->cases)
			return false;
	}
	return true;
}

/* Saves the last pass over the data. */
static bool
take_negligible_step(Search *search)
{
	const Step *step = &search->step;
	Optimum *best = search->best;

	if (!step->firm)
		return false;
	for (int i = 0; i < search->problem->n; i++)
	{
		const Axis *axis = &search->chart.axes[i];
		double room = fmin(-axis->lower, axis->upper);

		if (fabs(step->move[i]) > fmin(NEGLIGIBLE_MOVE, 1e-3 * room))
			return false;
	}
	chart_point(&search->chart, step->move, 1, search->trial);
	memcpy(best->x, search->trial, search->problem->n * sizeof(double));
	best->at.value += step->gain;
	return true;
}

/* One iteration; false if it is the last. One more step follows the first within the tolerance. */
static bool
iterate(Search *search)
{
	const Problem *problem = search->problem;
	Optimum *best = search->best;
	bool may_move = best->iterations < problem->max_iterations;
	bool run_off = has_run_off(search);
	double gain;

	best->converged = best->isolated = false;
	chart_centre(&search->chart, best->x, &best->at, search->step.gain);
	if (may_move && lift_shares(search))
		return true;

	find_step(&search->chart, &search->model, &search->step);
	gain = search->step.gain / problem->cases;
	if (isnan(gain))
		return false;
	best->converged = gain <= problem->tolerance && !run_off && !is_drifting(search);
	best->isolated = best->converged && search->step.firm && bounds_are_pressed(search);
	best->bent |= search->step.bent;
	if (best->converged && (take_negligible_step(search) || search->polishing))
		return false;
	search->polishing = best->converged;

	if (run_off || (!best->converged && gain <= fmin(problem->tolerance, 1e-12)))
		search->hopeless_steps++;
	return may_move && search->hopeless_steps <= STEPS_WITHOUT_MAXIMUM && line_search(search);
}

Optimum *
maximise(const Problem *problem, const double *start)
{
	size_t bytes = problem->n * sizeof(double);
	Optimum *best = allocate(sizeof(Optimum));
	Search search = {.problem = problem,
					 .best = best,
					 .trial = allocate(bytes),
					 .at_trial = evaluation_create(problem->n),
					 .chart = chart_create(problem),
					 .model = quadratic_create(problem->n),
					 .step = {.move = allocate(bytes)},
					 .lift_failed = allocate_zeros(problem->n * sizeof(bool))};
	bool going;

	*best = (Optimum){.x = allocate_copy(start, bytes), .at = evaluation_create(problem->n)};
	evaluate(problem, best->x, &best->at);
	going = isfinite(best->at.value);
	while (going)
		going = iterate(&search);

	release(search.trial);
	evaluation_release(&search.at_trial);
	chart_release(&search.chart);
	quadratic_release(&search.model);
	release(search.step.move);
	release(search.lift_failed);
	return best;
}
