#include "fit/table/surrogate.h"

#include <float.h>

#include "math/optimiser/cholesky.h"

/* Sums at a tier that is a smaller part of the one above would lose its slope in rounding. */
#define LEAST_TIER 1e-6

static void
add_rest(Surrogate *surrogate, const double *x, Objective *at)
{
	const Scaling *scaling = &surrogate->scaling;
	const double *position = surrogate->coordinates.position;
	double *slopes = surrogate->work.gradient;
	double *bends = surrogate->work.hessian;
	int n = surrogate->layout->n;

	coordinates_place(&surrogate->coordinates, x);
	memcpy(bends, scaling->hessian, (size_t) n * n * sizeof(double));
	at->rounding += 4 * DBL_EPSILON * (fabs(at->value) + fabs(surrogate->rest));
	at->value += surrogate->rest;
	for (int i = 0; i < n; i++)
	{
		bends[i * n + i] -= surrogate->damping * surrogate->stiffness[i];
		slopes[i] = scaling->gradient[i] + dot(&bends[i * n], position, n);
		at->value += position[i] * (scaling->gradient[i] + slopes[i]) / 2;
	}
	coordinates_add_derivatives(&surrogate->coordinates, slopes, bends, at);
}

/* The scaling's tiers last as long as its quadratic, whether or not the sample has their rows. */
static void
keep_tiers(const Scaling *scaling, const double *x, Objective *at)
{
	for (int i = 0; i < scaling->problem->n; i++)
		if (scaling->axes[i].tier > 0)
			at->set_scale[i] = fmin(at->set_scale[i], x[scaling->leaders[scaling->axes[i].tier]]);
}

static void
evaluate(void *context, const double *x, Objective *at)
{
	Surrogate *surrogate = context;

	layout_add_rows(surrogate->layout, surrogate->sample, x, at);
	add_rest(surrogate, x, at);
	keep_tiers(&surrogate->scaling, x, at);
	layout_add_shrinkage(surrogate->layout, surrogate->shrinkage, x, at);
}

Surrogate *
surrogate_create(Layout *layout, double cases, double shrinkage, const double *rarity)
{
	Surrogate *surrogate = allocate(sizeof(Surrogate));
	size_t bytes = layout->n * sizeof(double);
	double *presence = allocate_zeros(bytes);

	for (int i = 0; layout->n_shares > 0 && i < layout->point.n_components; i++)
		presence[layout->group_of[i]] += 1 / rarity[i] / layout->group_sizes[layout->group_of[i]];
	*surrogate = (Surrogate){
		.layout = layout,
		.problem = {.n = layout->n,
					.variables = layout->variables,
					.evaluate = evaluate,
					.context = surrogate,
					.total_weight = cases,
					.max_iterations = DEFAULT_MAX_ITERATIONS,
					.tolerance = fmin(layout->options->tolerance, DEFAULT_TOLERANCE)},
		.shrinkage = shrinkage,
		.anchor = allocate(bytes),
		.whole = objective_create(layout->n),
		.stiffness = allocate(bytes),
		.work = objective_create(layout->n),
	};
	surrogate->scaling = scaling_create(&surrogate->problem);
	surrogate->coordinates = coordinates_create(&surrogate->scaling, presence);
	return surrogate;
}

static void
copy_objective(Objective *copy, const Objective *at, int n)
{
	copy->value = at->value;
	memcpy(copy->gradient, at->gradient, n * sizeof(double));
	memcpy(copy->set_scale, at->set_scale, n * sizeof(double));
	memcpy(copy->hessian, at->hessian, (size_t) n * n * sizeof(double));
}

void
surrogate_set_anchor(Surrogate *surrogate, const double *x, const Objective *whole)
{
	Scaling *scaling = &surrogate->scaling;
	int n = surrogate->layout->n;

	memcpy(surrogate->anchor, x, n * sizeof(double));
	copy_objective(&surrogate->whole, whole, n);
	surrogate->height =
		whole->value + layout_add_shrinkage(surrogate->layout, surrogate->shrinkage, x, NULL);

	scaling_centre(scaling, surrogate->anchor, whole, 0);
	for (int i = 0; i < n; i++)
		surrogate->stiffness[i] = fabs(scaling->hessian[i * n + i]) + fabs(scaling->gradient[i]);
}

void
surrogate_set_sample(Surrogate *surrogate, Likelihood *sample)
{
	const Objective *whole = &surrogate->whole;
	Objective *rest = &surrogate->work;
	int n = surrogate->layout->n;

	surrogate->sample = sample;
	objective_clear(rest, n);
	layout_add_rows(surrogate->layout, sample, surrogate->anchor, rest);
	surrogate->rest = whole->value - rest->value;
	for (int i = 0; i < n; i++)
	{
		rest->gradient[i] = whole->gradient[i] - rest->gradient[i];
		rest->set_scale[i] = whole->set_scale[i];
		for (int j = 0; j <= i; j++)
			rest->hessian[i * n + j] = whole->hessian[i * n + j] - rest->hessian[i * n + j];
	}
	scaling_centre(&surrogate->scaling, surrogate->anchor, rest, 0);
}

Optimum *
surrogate_climb(Surrogate *surrogate, double damping)
{
	Optimum *top;

	surrogate->damping = damping;
	top = maximise(&surrogate->problem, surrogate->anchor);
	surrogate->damping = 0;
	return top;
}

Optimum *
surrogate_stand_at(const Surrogate *surrogate, const double *x)
{
	Problem problem = surrogate->problem;
	Optimum *here;

	problem.max_iterations = 0;
	here = maximise(&problem, x);
	here->converged = false;
	return here;
}

Optimum *
surrogate_next_iterate(const Surrogate *surrogate, const Optimum *top)
{
	double *x = allocate_copy(top->x, surrogate->layout->n * sizeof(double));

	lift_tiers(&surrogate->problem, &top->at, LEAST_TIER, x);
	return surrogate_stand_at(surrogate, x);
}

double
surrogate_step_length(const Surrogate *surrogate, const double *to)
{
	double length = 0;

	for (int i = 0; i < surrogate->layout->n; i++)
	{
		double size = fmax(to[i], surrogate->anchor[i]);

		if (size > 0)
			length = fmax(length, fabs(to[i] - surrogate->anchor[i]) /
									  (i < surrogate->layout->n_shares ? sqrt(size) : size));
	}
	return length;
}
