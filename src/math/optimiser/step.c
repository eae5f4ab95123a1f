/* A primal active-set method, which moves one variable at a time on to a bound or off it. */
#include "math/optimiser/step.h"

#include <math.h>
#include <string.h>

#include "math/optimiser/cholesky.h"

/* Always added to the scaled curvature, so that identical components give a definite step. */
#define LEAST_RIDGE 1e-10
#define RIDGE_PER_SLOPE 1e-4

#define LEAST_DAMPING 1e-8
#define GREATEST_DAMPING 1e40
#define FIRM_PIVOT 1e-4

/* A reversed curvature is this much smaller, so that the step does not stop just short of zero. */
#define CONVEX_MARGIN 0.25

typedef struct Solver
{
	const Scaling *scaling;
	const Quadratic *model;
	Cholesky factor; /* of the variables that are not held */
	double *position;
	double *residual;  /* the model's gradient there */
	double *direction; /* these three in the order of the factor */
	double *normal;
	double *response;
	int *held; /* -1 on the lower bound, 1 on the upper, else 0 */
} Solver;

/* A variable on a bound that its slope presses against sits this step out. */
static void
choose_variables(const Scaling *scaling, Quadratic *model)
{
	model->n = 0;
	for (int i = 0; i < scaling->problem->n; i++)
	{
		const Axis *axis = &scaling->axes[i];
		double slope = scaling->gradient[i];

		if ((axis->lower < 0 || slope > 0) && (axis->upper > 0 || slope < 0))
			model->variables[model->n++] = i;
	}
}

/*
 * Along the ridge that identical components make, a step has its rounding divided by this. So it is
 * in proportion to the gradient, which keeps their weights equal and the convergence quadratic.
 */
static double
ridge_of(const Quadratic *model, double total_weight)
{
	double slope = sqrt(dot(model->gradient, model->gradient, model->n) / total_weight);

	return fmax(LEAST_RIDGE, RIDGE_PER_SLOPE * fmin(slope, 0.1));
}

/* Returns the least pivot, which is not positive if the factor is incomplete. */
static double
factorise(Cholesky *factor)
{
	return cholesky_factorise(factor, 0.25 * factor->ridge);
}

static double
least_curvature(const Quadratic *model, const Cholesky *factor)
{
	double least = INFINITY;

	for (int i = 0; i < model->n; i++)
		least = fmin(least, factor->lower[i * model->n + i] * model->scale[i]);
	return least * least;
}

static void
damp(Quadratic *model, const double *sizes, double by)
{
	for (int i = 0; i < model->n; i++)
		model->matrix[i * model->n + i] += by * sizes[i];
}

/*
 * Makes the model concave. Each convex variable has its curvature reversed, which takes a share
 * with a term -m ln x straight to zero. Then damping rises until it suffices, and is doubled to
 * keep clear of singularity. It is in proportion to each variable's own derivatives, so that a
 * faint variable is not frozen by a strong one. `sizes` is room for a vector.
 */
static bool
make_concave(Quadratic *model, Cholesky *factor, double *sizes, Step *step)
{
	double least = factorise(factor);
	double damping = LEAST_DAMPING;

	step->firm = least > FIRM_PIVOT;
	step->curvature = least > 0 ? least_curvature(model, factor) : 0;
	if (least > 0)
		return true;
	for (int i = 0; i < model->n; i++)
	{
		double *row = &model->matrix[i * model->n];

		sizes[i] = fabs(row[i]) + fmin(fabs(model->gradient[i]) / model->scale[i], 1) +
				   dot(row, row, model->n);
		if (row[i] < 0)
			row[i] *= CONVEX_MARGIN - 1;
	}
	damp(model, sizes, damping);
	while (!(factorise(factor) > 0))
	{
		double rise = damping < 1e-4 ? 29 : 2;

		if (damping > GREATEST_DAMPING)
			return false;
		damp(model, sizes, rise * damping);
		damping += rise * damping;
	}
	damp(model, sizes, damping);
	return factorise(factor) > 0;
}

static double
bound_of(const Solver *solver, int i, int side)
{
	const Axis *axis = &solver->scaling->axes[solver->model->variables[i]];

	return side < 0 ? axis->lower : axis->upper;
}

static void
update_residual(Solver *solver)
{
	const Quadratic *model = solver->model;

	for (int i = 0; i < model->n; i++)
		solver->residual[i] = model->gradient[i] - solver->factor.ridge * solver->position[i] -
							  dot(&model->matrix[i * model->n], solver->position, model->n);
}

/* The way to the best point with the held variables in place. Returns the normal's multiplier. */
static double
find_direction(Solver *solver)
{
	const Cholesky *factor = &solver->factor;
	int count = factor->count;
	double stiffness;
	double multiplier;

	for (int place = 0; place < count; place++)
	{
		solver->direction[place] = solver->residual[factor->members[place]];
		solver->normal[place] = solver->model->normal[factor->members[place]];
	}
	memcpy(solver->response, solver->normal, count * sizeof(double));
	cholesky_solve(factor, solver->direction);
	cholesky_solve(factor, solver->response);

	stiffness = dot(solver->normal, solver->response, count);
	multiplier = stiffness > 0 ? dot(solver->normal, solver->direction, count) / stiffness : 0;
	for (int place = 0; place < count; place++)
		solver->direction[place] -= multiplier * solver->response[place];
	return multiplier;
}

/* Goes along the direction, and holds the first variable that meets a bound. False if none does. */
static bool
advance(Solver *solver)
{
	Cholesky *factor = &solver->factor;
	double fraction = 1;
	int blocker = -1;

	for (int place = 0; place < factor->count; place++)
	{
		int i = factor->members[place];
		double direction = solver->direction[place];
		double room = bound_of(solver, i, direction < 0 ? -1 : 1) * solver->model->scale[i] -
					  solver->position[i];

		if (direction != 0 && room / direction < fraction)
		{
			fraction = fmax(0, room / direction);
			blocker = place;
		}
	}
	for (int place = 0; place < factor->count; place++)
		solver->position[factor->members[place]] += fraction * solver->direction[place];
	update_residual(solver);
	if (blocker < 0)
		return false;

	solver->held[factor->members[blocker]] = solver->direction[blocker] < 0 ? -1 : 1;
	cholesky_remove(factor, blocker);
	return true;
}

/* Frees the held variable that pulls hardest away from its bound. False if none does. */
static bool
free_one(Solver *solver, double multiplier)
{
	const Quadratic *model = solver->model;
	double hardest = 1e-14 * sqrt(solver->scaling->problem->total_weight);
	int chosen = -1;

	for (int i = 0; i < model->n; i++)
	{
		double pull = -solver->held[i] * (solver->residual[i] - multiplier * model->normal[i]);

		if (pull > hardest)
		{
			hardest = pull;
			chosen = i;
		}
	}
	if (chosen < 0 || !(cholesky_add(&solver->factor, chosen, 0) > 0))
		return false;
	solver->held[chosen] = 0;
	return true;
}

static void
solve(Solver *solver, Step *step)
{
	const Quadratic *model = solver->model;

	/* Every turn gains, so stopping where rounding makes them cycle still gives a good step. */
	update_residual(solver);
	for (int turn = 0; turn < 4 * model->n + 8; turn++)
	{
		double multiplier = find_direction(solver);

		if (!advance(solver) && !free_one(solver, multiplier))
			break;
	}

	step->slope = dot(model->gradient, solver->position, model->n);
	step->gain = 0.5 * (step->slope + dot(solver->residual, solver->position, model->n));
	for (int i = 0; i < model->n; i++)
		step->move[model->variables[i]] = solver->held[i] != 0
											  ? bound_of(solver, i, solver->held[i])
											  : solver->position[i] / model->scale[i];
}

void
find_step(const Scaling *scaling, Quadratic *model, Step *step)
{
	Solver solver = {.scaling = scaling, .model = model};
	size_t n;

	choose_variables(scaling, model);
	quadratic_fill(model, scaling);
	n = model->n;

	solver.factor = cholesky_create(model->matrix, model->n);
	solver.factor.ridge = ridge_of(model, scaling->problem->total_weight);
	solver.held = allocate_zeros(n * sizeof(int));
	solver.position = allocate_zeros(5 * n * sizeof(double));
	solver.residual = solver.position + n;
	solver.direction = solver.position + 2 * n;
	solver.normal = solver.position + 3 * n;
	solver.response = solver.position + 4 * n;

	memset(step->move, 0, scaling->problem->n * sizeof(double));
	step->gain = NAN;
	if (make_concave(model, &solver.factor, solver.direction, step))
		solve(&solver, step);

	cholesky_release(&solver.factor);
	release(solver.held);
	release(solver.position);
}
