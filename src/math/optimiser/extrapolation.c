/* Moves for shares that must cross many orders of magnitude, where Newton's steps would crawl. */
#include "math/optimiser/line_search.h"

#include <math.h>

#define STEPS_OF_A_TREND 3

/* For each case: where a move gains less, the shares are converging and must not be hurried. */
#define LEAST_GAIN_OF_A_TREND 1e-7

/*
 * A share that alone explains m cases adds m ln(x + e) to the objective, with e perhaps 1e-300,
 * and Newton's step would only double x + e. But slope^2 / curvature is m, so the share can go
 * straight to m over all the cases. Returns that move, or zero for an ordinary share.
 */
static double
lift_of(const Search *search, int i)
{
	const Scaling *scaling = &search->scaling;
	const Problem *problem = search->problem;
	double slope = scaling->gradient[i] / problem->total_weight;
	double curvature = fabs(scaling->hessian[i * problem->n + i]) / problem->total_weight;

	if (problem->variables[i].kind != VARIABLE_SHARE || scaling->axes[i].leads ||
		search->trends[i].lift_failed)
		return 0;
	if (slope > 4 || (scaling->origin[i] == 0 && curvature > 1e12))
		return fmin(slope * slope / curvature, 0.5);
	return 0;
}

bool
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
		search->trends[i].lift_failed |= move[i] > 0;
	return false;
}

/*
 * Where the objective is linear in the logarithms of some shares, each step multiplies them by the
 * same factors and gains the same. This squares the factors, again and again while that gains.
 */
bool
extend_trends(Search *search)
{
	const Problem *problem = search->problem;
	bool any = false;

	if (search->gains[0] <
		fmax(0.7 * search->gains[1], LEAST_GAIN_OF_A_TREND * problem->total_weight))
		return false;
	for (int i = 0; i < problem->n; i++)
	{
		search->proposal[i] = search->best->x[i];
		if (search->trends[i].steps < STEPS_OF_A_TREND)
			continue;
		search->proposal[i] =
			fmax(LEAST_SHARE, fmin(search->proposal[i] * exp(2 * search->trends[i].change), 1));
		any = true;
	}
	if (!any)
		return false;
	normalize_variables(problem, search->proposal);
	if (try_proposal(search, value_noise(search)))
		return true;
	for (int i = 0; i < problem->n; i++)
		search->trends[i].steps = 0;
	return false;
}

bool
hold_least_shares(Scaling *scaling)
{
	const Problem *problem = scaling->problem;
	bool any = false;

	for (int i = 0; i < problem->n; i++)
	{
		Axis *axis = &scaling->axes[i];
		double curvature = fabs(scaling->hessian[i * problem->n + i]);

		if (problem->variables[i].kind != VARIABLE_SHARE || scaling->origin[i] > 100 * LEAST_SHARE)
			continue;
		if (scaling->origin[i] == 0)
		{
			if (scaling->gradient[i] > 0 &&
				axis->unit * scaling->gradient[i] < LEAST_SHARE * curvature)
			{
				axis->upper = 0;
				any = true;
			}
			continue;
		}
		axis->lower = 0;
		for (int tier = 1; tier <= axis->tier; tier++)
			scaling->axes[scaling->leaders[tier]].lower = 0;
		any = true;
	}
	return any;
}
