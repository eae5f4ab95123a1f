#include "math/optimiser/scaling.h"

#include <math.h>

#include "math/optimiser/cholesky.h"

/* A set whose largest share is under this part of the tier above begins a new tier. */
#define TIER_GAP 0.1

/* One step leaves at least this part of a share that must stay positive, and of a tier. */
#define LEAST_KEPT_OF_SHARE 0.08
#define LEAST_KEPT_OF_TIER 0.01

/* The longest step in a logarithm, or in units of a leader. */
#define LONGEST_STEP 2.0

/* Set scales pass through a division and a product, where components share a weight. */
#define SCALE_SLACK (1 - 1e-12)

Scaling
scaling_create(const Problem *problem)
{
	size_t n = problem->n;

	return (Scaling){.problem = problem,
					 .axes = allocate(n * sizeof(Axis)),
					 .leaders = allocate((n + 1) * sizeof(int)),
					 .gradient = allocate(n * sizeof(double)),
					 .hessian = allocate(n * n * sizeof(double))};
}

void
scaling_release(Scaling *scaling)
{
	release(scaling->axes);
	release(scaling->leaders);
	release(scaling->gradient);
	release(scaling->hessian);
}

static bool
is_share(const Scaling *scaling, int i)
{
	return scaling->problem->variables[i].kind == VARIABLE_SHARE;
}

static bool
is_empty(const Scaling *scaling, int i)
{
	return is_share(scaling, i) && scaling->origin[i] == 0;
}

static bool
is_largest_of_a_set(const Scaling *scaling, const Objective *at, int i)
{
	return is_share(scaling, i) && scaling->origin[i] > 0 &&
		   scaling->origin[i] >= at->set_scale[i] * SCALE_SLACK;
}

static void
find_leaders(Scaling *scaling, const Objective *at)
{
	const double *x = scaling->origin;
	double above = 0;

	for (int i = 0; i < scaling->problem->n; i++)
		if (is_share(scaling, i) && x[i] > above)
			above = x[i];

	for (scaling->n_tiers = 1;; scaling->n_tiers++)
	{
		int leader = -1;

		for (int i = 0; i < scaling->problem->n; i++)
			if (is_largest_of_a_set(scaling, at, i) && x[i] < TIER_GAP * above &&
				(leader < 0 || x[i] > x[leader]))
				leader = i;
		if (leader < 0)
			return;
		scaling->leaders[scaling->n_tiers] = leader;
		above = x[leader];
	}
}

static Axis
share_axis(const Scaling *scaling, const Objective *at, int i)
{
	const double *x = scaling->origin;
	Axis axis = {.unit = 1, .upper = INFINITY};
	double unit_above = 1;

	while (axis.tier + 1 < scaling->n_tiers &&
		   x[scaling->leaders[axis.tier + 1]] >= at->set_scale[i] * SCALE_SLACK)
	{
		axis.tier++;
		unit_above = axis.unit;
		axis.unit = x[scaling->leaders[axis.tier]];
		axis.leads = scaling->leaders[axis.tier] == i;
		axis.upper =
			axis.leads ? fmin(unit_above / axis.unit, 1 / LEAST_KEPT_OF_TIER) : LONGEST_STEP;
	}
	axis.lower = -x[i] / axis.unit;
	if (is_largest_of_a_set(scaling, at, i))
		axis.lower *= 1 - LEAST_KEPT_OF_SHARE;
	return axis;
}

static Axis
axis_of(const Scaling *scaling, const Objective *at, int i)
{
	const Variable *variable = &scaling->problem->variables[i];
	double x = scaling->origin[i];
	double longest = LONGEST_STEP * (1 + fabs(x));

	switch (variable->kind)
	{
		case VARIABLE_FIXED:
			break;
		case VARIABLE_SHARE:
			return share_axis(scaling, at, i);
		case VARIABLE_BOUNDED:
			return (Axis){.unit = 1,
						  .lower = fmax(variable->lower - x, -longest),
						  .upper = fmin(variable->upper - x, longest)};
		case VARIABLE_POSITIVE:
			return (Axis){.unit = x,
						  .lower = fmax(log(variable->lower / x), -LONGEST_STEP),
						  .upper = fmin(log(variable->upper / x), LONGEST_STEP)};
	}
	return (Axis){0};
}

/* Those of a share at zero may overflow, if its component dwarfs the others in some row. */
static void
convert_second_derivatives(Scaling *scaling, const Objective *at, int i)
{
	int n = scaling->problem->n;
	const Axis *axes = scaling->axes;
	const double *from = &at->hessian[i * n];
	double *hessian = scaling->hessian;
	double unit = axes[i].unit;

	for (int j = 0; j <= i; j++)
	{
		double term = unit * from[j] * axes[j].unit;

		if (!isfinite(term) && (is_empty(scaling, i) || is_empty(scaling, j)))
			term = i == j ? -1 / (LEAST_SHARE * LEAST_SHARE) : 0;
		hessian[i * n + j] = hessian[j * n + i] = term;
	}
}

static void
convert_derivatives(Scaling *scaling, const Objective *at)
{
	int n = scaling->problem->n;
	double multiplier = 0;

	for (int i = 0; i < n; i++)
		if (is_share(scaling, i))
			multiplier += scaling->origin[i] * at->gradient[i];

	for (int i = 0; i < n; i++)
	{
		double unit = scaling->axes[i].unit;

		scaling->gradient[i] = unit * (at->gradient[i] - (is_share(scaling, i) ? multiplier : 0));
		convert_second_derivatives(scaling, at, i);
		if (scaling->problem->variables[i].kind == VARIABLE_POSITIVE)
			scaling->hessian[i * n + i] += scaling->gradient[i];
	}
}

/* Whether share i, other than the leader itself, is scaled by the leader of this tier. */
static bool
follows(const Scaling *scaling, int i, int tier)
{
	return scaling->axes[i].tier >= tier && i != scaling->leaders[tier];
}

/*
 * Turns each leader's axis into the direction that scales its tier and all below, in a table that
 * has a row for each variable. A tier's sum serves the one above too.
 */
static inline void
gather_tiers(const Scaling *scaling, double *rows, int width)
{
	const int *leaders = scaling->leaders;

	for (int i = 0; i < scaling->problem->n; i++)
	{
		const Axis *axis = &scaling->axes[i];

		if (axis->tier > 0 && !axis->leads)
			add_multiple(&rows[leaders[axis->tier] * width], &rows[i * width],
						 scaling->origin[i] / axis->unit, width);
	}
	for (int tier = scaling->n_tiers - 2; tier > 0; tier--)
		add_multiple(&rows[leaders[tier] * width], &rows[leaders[tier + 1] * width], 1, width);
}

static void
gather_derivatives(Scaling *scaling)
{
	int n = scaling->problem->n;
	double *hessian = scaling->hessian;

	check_interrupts();
	gather_tiers(scaling, scaling->gradient, 1);
	gather_tiers(scaling, hessian, n);
	for (int tier = 1; tier < scaling->n_tiers; tier++)
		gather_tiers(scaling, &hessian[scaling->leaders[tier] * n], 1);
	for (int tier = 1; tier < scaling->n_tiers; tier++)
		for (int j = 0, leader = scaling->leaders[tier]; j < n; j++)
			hessian[j * n + leader] = hessian[leader * n + j];
}

/*
 * A follower's position is a product of its coordinate and its leader's, which adds its slope to
 * their mixed derivative. A tier shrinks no faster than the rest converges: once its slope is lost
 * in rounding, it could not grow back.
 */
static void
finish_tier(Scaling *scaling, int tier, double last_gain)
{
	int n = scaling->problem->n;
	int leader = scaling->leaders[tier];
	double kept = LEAST_KEPT_OF_TIER * last_gain / fabs(scaling->gradient[leader]);

	for (int i = 0; i < n; i++)
		if (follows(scaling, i, tier))
		{
			scaling->hessian[leader * n + i] += scaling->gradient[i];
			scaling->hessian[i * n + leader] += scaling->gradient[i];
		}
	scaling->axes[leader].lower = fmax(LEAST_KEPT_OF_TIER, fmin(kept, 0.7)) - 1;
}

void
scaling_centre(Scaling *scaling, const double *x, const Objective *at, double last_gain)
{
	scaling->origin = x;
	find_leaders(scaling, at);
	for (int i = 0; i < scaling->problem->n; i++)
		scaling->axes[i] = axis_of(scaling, at, i);
	convert_derivatives(scaling, at);
	if (scaling->n_tiers > 1)
		gather_derivatives(scaling);
	for (int tier = 1; tier < scaling->n_tiers; tier++)
		finish_tier(scaling, tier, last_gain);
}

static double
moved_share(const Scaling *scaling, const double *step, double fraction, int i)
{
	const Axis *axis = &scaling->axes[i];
	double share = scaling->origin[i];

	if (!axis->leads)
		share = axis->unit * fmax(0, share / axis->unit + fraction * step[i]);
	for (int tier = 1; tier <= axis->tier; tier++)
		share *= 1 + fraction * step[scaling->leaders[tier]];
	return share > 0 ? fmax(share, LEAST_SHARE) : 0;
}

static double
moved_scalar(const Variable *variable, double x, double step)
{
	if (variable->kind == VARIABLE_FIXED)
		return x;
	if (variable->kind == VARIABLE_POSITIVE)
		return fmax(variable->lower, fmin(x * exp(step), variable->upper));
	if (step <= variable->lower - x)
		return variable->lower;
	return step >= variable->upper - x ? variable->upper : x + step;
}

void
normalize_variables(const Problem *problem, double *x)
{
	double total = 0;

	for (int i = 0; i < problem->n; i++)
		if (problem->variables[i].kind == VARIABLE_SHARE)
			total += x[i];
	for (int i = 0; i < problem->n; i++)
		if (problem->variables[i].kind == VARIABLE_SHARE)
			x[i] /= total;
}

void
scaling_point(const Scaling *scaling, const double *step, double fraction, double *x)
{
	const Problem *problem = scaling->problem;

	for (int i = 0; i < problem->n; i++)
		x[i] = is_share(scaling, i)
				   ? moved_share(scaling, step, fraction, i)
				   : moved_scalar(&problem->variables[i], scaling->origin[i], fraction * step[i]);
	normalize_variables(problem, x);
}
