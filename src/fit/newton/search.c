/* Trying points, and the line search. */
#include "fit/newton/search.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A step is taken if it gains this part of what its slope promises (Armijo's rule). */
#define SUFFICIENT_GAIN 1e-4
#define SHORTEST_FRACTION 1e-13

/* A change of a share's logarithm that counts towards a trend. */
#define LARGE_CHANGE 0.1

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
search_evaluate(const Problem *problem, const double *x, Evaluation *at)
{
	check_interrupts();
	evaluation_clear(at, problem->n);
	problem->evaluate(problem->context, x, at);
}

static void
follow_trend(Trend *trend, double from, double to)
{
	double change = from > 0 && to > 0 ? log(to / from) : 0;

	if (fabs(change) < LARGE_CHANGE)
		trend->steps = 0;
	else
		trend->steps = change * trend->change > 0 ? trend->steps + 1 : 1;
	trend->change = change;
}

bool
try_trial(Search *search, double demand)
{
	const Problem *problem = search->problem;
	Optimum *best = search->best;
	Evaluation left = best->at;

	search_evaluate(problem, search->trial, &search->at_trial);
	if (!isfinite(search->at_trial.value) || search->at_trial.value - left.value < demand)
		return false;

	for (int i = 0; i < problem->n; i++)
		if (problem->variables[i].kind == VARIABLE_SHARE)
			follow_trend(&search->trends[i], best->x[i], search->trial[i]);
	search->gains[1] = search->gains[0];
	search->gains[0] = search->at_trial.value - left.value;
	memcpy(best->x, search->trial, problem->n * sizeof(double));
	best->at = search->at_trial;
	search->at_trial = left;
	best->iterations++;
	return true;
}

bool
try_point(Search *search, double fraction, double demand)
{
	chart_point(&search->chart, search->step.move, fraction, search->trial);
	return try_trial(search, demand);
}

double
value_noise(const Search *search)
{
	const Evaluation *at = &search->best->at;

	return at->rounding + 16 * DBL_EPSILON * (fabs(at->value) + search->problem->cases);
}

/* Only a whole step is excused a loss within rounding, or the search could creep on for ever. */
bool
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
