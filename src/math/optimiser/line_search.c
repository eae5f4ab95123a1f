/* Trying points, and the line search. */
#include "math/optimiser/line_search.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A step is taken if it gains this part of what its slope promises (Armijo's rule). */
#define SUFFICIENT_GAIN 1e-4
#define SHORTEST_FRACTION 1e-13

/* A change of a share's logarithm that counts towards a trend. */
#define LARGE_CHANGE 0.1

Objective
objective_create(int n)
{
	double *space = allocate(((size_t) n + 2) * n * sizeof(double));

	return (Objective){.gradient = space, .hessian = space + 2 * n, .set_scale = space + n};
}

void
objective_clear(Objective *at, int n)
{
	at->value = 0;
	at->rounding = 0;
	memset(at->gradient, 0, n * sizeof(double));
	memset(at->hessian, 0, (size_t) n * n * sizeof(double));
	for (int i = 0; i < n; i++)
		at->set_scale[i] = INFINITY;
}

void
objective_release(Objective *at)
{
	release(at->gradient);
}

void
search_evaluate(const Problem *problem, const double *x, Objective *at)
{
	check_interrupts();
	objective_clear(at, problem->n);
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
try_proposal(Search *search, double demand)
{
	const Problem *problem = search->problem;
	Optimum *best = search->best;
	Objective left = best->at;

	search_evaluate(problem, search->proposal, &search->at_proposal);
	if (!isfinite(search->at_proposal.value) || search->at_proposal.value - left.value < demand)
		return false;

	for (int i = 0; i < problem->n; i++)
		if (problem->variables[i].kind == VARIABLE_SHARE)
			follow_trend(&search->trends[i], best->x[i], search->proposal[i]);
	search->gains[1] = search->gains[0];
	search->gains[0] = search->at_proposal.value - left.value;
	memcpy(best->x, search->proposal, problem->n * sizeof(double));
	best->at = search->at_proposal;
	search->at_proposal = left;
	best->iterations++;
	return true;
}

bool
try_point(Search *search, double fraction, double demand)
{
	scaling_point(&search->scaling, search->step.move, fraction, search->proposal);
	return try_proposal(search, demand);
}

double
value_noise(const Search *search)
{
	const Objective *at = &search->best->at;

	return at->rounding + 16 * DBL_EPSILON * (fabs(at->value) + search->problem->total_weight);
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
