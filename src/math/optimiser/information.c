/*
 * Standard errors from the observed information. Where that is singular, as with two identical
 * components, the functions that the data still determine keep theirs.
 */
#include "math/optimiser/optimiser.h"

#include <math.h>

#include "math/optimiser/cholesky.h"
#include "math/optimiser/quadratic.h"

/* In the scaled model: a pivot that is zero but for rounding, and a function's part along one. */
#define SINGULAR_PIVOT 1e-9
#define UNDETERMINED_PART 1e-4

struct Information
{
	int n_variables;
	bool usable;
	Quadratic model;
	Cholesky factor; /* of the model's variables, less those that the others explain */
	double *units;   /* turn a derivative by a variable into one in the model */
};

static bool
is_interior(const Variable *variable, double x)
{
	if (variable->kind == VARIABLE_SHARE)
		return x > VANISHING_SHARE;
	return variable->kind != VARIABLE_FIXED && x > variable->lower && x < variable->upper;
}

static void
fill_model(Information *information, const Problem *problem, const Optimum *optimum)
{
	Quadratic *model = &information->model;
	Scaling scaling = scaling_create(problem);
	Objective at = optimum->at;

	/* Without sets the scaling has no tiers, so each coordinate moves one variable. */
	at.set_scale = information->units;
	for (int i = 0; i < problem->n; i++)
		at.set_scale[i] = INFINITY;
	scaling_centre(&scaling, optimum->x, &at, 0);

	for (int i = 0; i < problem->n; i++)
		if (is_interior(&problem->variables[i], optimum->x[i]))
			model->variables[model->n++] = i;
	quadratic_fill(model, &scaling);
	for (int i = 0; i < model->n; i++)
		information->units[i] = scaling.axes[model->variables[i]].unit / model->scale[i];
	scaling_release(&scaling);
}

Information *
information_at(const Problem *problem, const Optimum *optimum)
{
	Information *information = allocate_zeros(sizeof(Information));

	information->n_variables = problem->n;
	information->usable = optimum->converged;
	if (!information->usable)
		return information;

	information->model = quadratic_create(problem->n);
	information->units = allocate(problem->n * sizeof(double));
	fill_model(information, problem, optimum);
	information->factor = cholesky_create(information->model.matrix, information->model.n);
	for (int i = 0; i < information->model.n && information->usable; i++)
		information->usable =
			cholesky_add(&information->factor, i, SINGULAR_PIVOT) > -UNDETERMINED_PART;
	return information;
}

/* Whether the vector lies in the matrix's range, given the solution on the factor's members. */
static bool
is_determined(const Information *information, const double *vector, const double *solution)
{
	const Cholesky *factor = &information->factor;
	double length = sqrt(dot(vector, vector, factor->n));
	int next_member = 0;

	for (int i = 0; i < factor->n; i++)
	{
		double rest = vector[i];

		if (next_member < factor->count && factor->members[next_member] == i)
		{
			next_member++;
			continue;
		}
		for (int place = 0; place < factor->count; place++)
			rest -= factor->matrix[i * factor->n + factor->members[place]] * solution[place];
		if (fabs(rest) > UNDETERMINED_PART * length)
			return false;
	}
	return true;
}

double
function_std_error(const Information *information, const double *gradient)
{
	const Quadratic *model = &information->model;
	const Cholesky *factor = &information->factor;
	double *vector;
	double *solution;
	double unconstrained;
	double variance = 0;

	if (!information->usable)
		return NAN;
	vector = allocate(2 * sizeof(double) * model->n);
	solution = vector + model->n;
	for (int i = 0; i < model->n; i++)
		vector[i] = gradient[model->variables[i]] * information->units[i];
	unconstrained = dot(vector, vector, model->n);
	quadratic_project(model, vector);

	for (int place = 0; place < factor->count; place++)
		solution[place] = vector[factor->members[place]];

	/* With a factor of full rank every function is determined, and half of the solution serves. */
	if (factor->count == factor->n)
		variance = cholesky_inverse_form(factor, solution);
	else
	{
		cholesky_solve(factor, solution);
		for (int place = 0; place < factor->count; place++)
			variance += vector[factor->members[place]] * solution[place];
	}

	/* Projection leaves only rounding of a share that is the last one not at zero. */
	if (!(dot(vector, vector, model->n) > 1e-24 * unconstrained) ||
		!is_determined(information, vector, solution))
		variance = NAN;
	release(vector);
	return variance > 0 && variance < INFINITY ? sqrt(variance) : NAN;
}

double
variable_std_error(const Information *information, int variable)
{
	double *gradient = allocate_zeros(information->n_variables * sizeof(double));
	double std_error;

	gradient[variable] = 1;
	std_error = function_std_error(information, gradient);
	release(gradient);
	return std_error;
}
