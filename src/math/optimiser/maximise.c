/* The outer loop: which step to try, how much of it to take, and when to stop. */
#include "math/optimiser/optimiser.h"

#include <math.h>
#include <string.h>

#include "math/optimiser/line_search.h"

/* After a step this short the objective is known without evaluating it. */
#define NEGLIGIBLE_MOVE 1e-6

/* For each case, the least slope that surely holds a variable on its bound. */
#define LEAST_PRESSURE 1e-6

/* How many steps may follow once there is plainly no maximum, to settle the other variables. */
#define STEPS_WITHOUT_MAXIMUM 8

/* For each case: points whose heights differ by less are on one plateau. */
#define LEVEL 1e-10

void
optimum_release(Optimum *optimum)
{
	release(optimum->x);
	objective_release(&optimum->at);
	release(optimum);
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

/* Whether the objective stays as it is when all positive variables are multiplied by this. */
static bool
is_level_to(Search *search, double factor)
{
	const Problem *problem = search->problem;
	const Optimum *best = search->best;

	for (int i = 0; i < problem->n; i++)
		search->proposal[i] =
			best->x[i] * (problem->variables[i].kind == VARIABLE_POSITIVE ? factor : 1);
	search_evaluate(problem, search->proposal, &search->at_proposal);
	return fabs(search->at_proposal.value - best->at.value) <=
		   LEVEL * problem->total_weight + value_noise(search);
}

/*
 * With perfectly separated outcomes a step can land where the objective has reached its supremum
 * to rounding, and no drift shows. Unlike a ridge of maxima, that plateau has only one edge.
 */
static bool
is_on_plateau(Search *search)
{
	double largest = 0;

	for (int i = 0; i < search->problem->n; i++)
		if (search->problem->variables[i].kind == VARIABLE_POSITIVE)
			largest = fmax(largest, search->best->x[i]);
	return largest > 1 && is_level_to(search, 2) && !is_level_to(search, 1 / largest);
}

/* A share at zero with no slope could trade places with an identical one. */
static bool
bounds_are_pressed(const Search *search)
{
	for (int i = 0; i < search->problem->n; i++)
	{
		const Axis *axis = &search->scaling.axes[i];

		if ((axis->lower == 0) != (axis->upper == 0) &&
			fabs(search->scaling.gradient[i]) < LEAST_PRESSURE * search->problem->total_weight)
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
		const Axis *axis = &search->scaling.axes[i];
		double room = fmin(-axis->lower, axis->upper);

		if (fabs(step->move[i]) > fmin(NEGLIGIBLE_MOVE, 1e-3 * room))
			return false;
	}
	scaling_point(&search->scaling, step->move, 1, search->proposal);
	memcpy(best->x, search->proposal, search->problem->n * sizeof(double));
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
	scaling_centre(&search->scaling, best->x, &best->at, search->step.gain);
	if (may_move && (lift_shares(search) || extend_trends(search)))
		return true;

	if (search->stuck && hold_least_shares(&search->scaling))
		run_off = true;
	find_step(&search->scaling, &search->model, &search->step);
	gain = search->step.gain / problem->total_weight;
	if (isnan(gain))
		return false;
	best->converged = gain <= problem->tolerance && !run_off && !is_drifting(search);
	best->isolated = best->converged && search->step.firm && bounds_are_pressed(search);
	best->curvature = fmin(best->curvature, search->step.curvature);
	if (best->converged && (take_negligible_step(search) || search->polishing))
		return false;
	search->polishing = best->converged;

	if (run_off || (!best->converged && gain <= fmin(problem->tolerance, 1e-12)))
		search->hopeless_steps++;
	if (!may_move || search->hopeless_steps > STEPS_WITHOUT_MAXIMUM)
		return false;
	if (line_search(search))
		return true;
	if (best->converged || search->stuck)
		return false;
	search->stuck = true;
	return true;
}

Optimum *
maximise(const Problem *problem, const double *start)
{
	size_t bytes = problem->n * sizeof(double);
	Optimum *best = allocate(sizeof(Optimum));
	Search search = {.problem = problem,
					 .best = best,
					 .proposal = allocate(bytes),
					 .at_proposal = objective_create(problem->n),
					 .scaling = scaling_create(problem),
					 .model = quadratic_create(problem->n),
					 .step = {.move = allocate(bytes)},
					 .trends = allocate_zeros(problem->n * sizeof(Trend))};
	bool going;

	*best = (Optimum){.x = allocate_copy(start, bytes),
					  .at = objective_create(problem->n),
					  .curvature = INFINITY};
	search_evaluate(problem, best->x, &best->at);
	going = isfinite(best->at.value);
	while (going)
		going = iterate(&search);
	if (best->converged && !best->isolated && is_on_plateau(&search))
		best->converged = false;

	release(search.proposal);
	objective_release(&search.at_proposal);
	scaling_release(&search.scaling);
	quadratic_release(&search.model);
	release(search.step.move);
	release(search.trends);
	return best;
}
