#include "math/optimiser/quadratic.h"

#include <math.h>

#include "math/optimiser/cholesky.h"

/*
 * No coordinate is scaled as if its curvature for each case were under this. Otherwise the
 * rounding noise of identical components would be magnified until it looked like information.
 */
#define LEAST_CURVATURE 0.01

Quadratic
quadratic_create(int most_variables)
{
	size_t n = most_variables;
	double *space = allocate((n + 3) * n * sizeof(double));

	return (Quadratic){.variables = allocate(n * sizeof(int)),
					   .scale = space,
					   .normal = space + n,
					   .gradient = space + 2 * n,
					   .matrix = space + 3 * n};
}

void
quadratic_release(Quadratic *model)
{
	release(model->variables);
	release(model->scale);
}

void
quadratic_project(const Quadratic *model, double *vector)
{
	double along = dot(vector, model->normal, model->n);

	for (int i = 0; i < model->n; i++)
		vector[i] -= along * model->normal[i];
}

static void
find_scales(Quadratic *model, const Scaling *scaling)
{
	const Problem *problem = scaling->problem;
	double length;

	for (int i = 0; i < model->n; i++)
	{
		int variable = model->variables[i];
		double curvature = fabs(scaling->hessian[variable * problem->n + variable]);

		model->scale[i] = sqrt(curvature + LEAST_CURVATURE * problem->total_weight);
		model->normal[i] = scaling_is_top_share(scaling, variable) ? 1 / model->scale[i] : 0;
	}
	length = sqrt(dot(model->normal, model->normal, model->n));
	for (int i = 0; length > 0 && i < model->n; i++)
		model->normal[i] /= length;
}

/* M becomes P M P + a a', with P = I - a a'. `pull` is room for a vector. */
static void
project_matrix(Quadratic *model, double *pull)
{
	int n = model->n;
	const double *normal = model->normal;
	double along;

	for (int i = 0; i < n; i++)
		pull[i] = dot(&model->matrix[i * n], normal, n);
	along = dot(pull, normal, n) + 1;
	for (int i = 0; i < n; i++)
		pull[i] -= 0.5 * along * normal[i];
	for (int i = 0; i < n; i++)
		for (int j = 0; j < n; j++)
			model->matrix[i * n + j] -= normal[i] * pull[j] + pull[i] * normal[j];
}

void
quadratic_fill(Quadratic *model, const Scaling *scaling)
{
	int n = model->n;

	find_scales(model, scaling);
	for (int i = 0; i < n; i++)
	{
		const double *row = &scaling->hessian[model->variables[i] * scaling->problem->n];

		for (int j = 0; j <= i; j++)
			model->matrix[i * n + j] = model->matrix[j * n + i] =
				-row[model->variables[j]] / (model->scale[i] * model->scale[j]);
	}
	project_matrix(model, model->gradient);

	for (int i = 0; i < n; i++)
		model->gradient[i] = scaling->gradient[model->variables[i]] / model->scale[i];
	quadratic_project(model, model->gradient);
}
