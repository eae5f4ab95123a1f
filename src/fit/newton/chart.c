#include "fit/newton/chart.h"

#include <math.h>

/* A set whose largest share is under this part of the tier above begins a new tier. */
#define TIER_GAP 0.1

/* One step leaves at least this part of a share that must stay positive, and of a tier. */
#define LEAST_KEPT_OF_SHARE 0.08
#define LEAST_KEPT_OF_TIER 0.01

/* The longest step in a logarithm, or in units of a leader. */
#define LONGEST_STEP 2.0

/* Set scales pass through a division and a product, where components share a weight. */
#define SCALE_SLACK (1 - 1e-12)

Chart
chart_create(const Problem *problem)
{
	size_t n = problem->n;

	return (Chart){.problem = problem,
				   .axes = allocate(n * sizeof(Axis)),
				   .leaders = allocate((n + 1) * sizeof(int)),
				   .gradient = allocate(n * sizeof(double)),
				   .hessian = allocate(n * n * sizeof(double))};
}

void
chart_release(Chart *chart)
{
	release(chart->axes);
	release(chart->leaders);
	release(chart->gradient);
	release(chart->hessian);
}

static bool
is_share(const Chart *chart, int i)
{
	return chart->problem->variables[i].kind == VARIABLE_SHARE;
}

static bool
is_empty(const Chart *chart, int i)
{
	return is_share(chart, i) && chart->origin[i] == 0;
}

static bool
is_largest_of_a_set(const Chart *chart, const Evaluation *at, int i)
{
	return is_share(chart, i) && chart->origin[i] > 0 &&
		   chart->origin[i] >= at->set_scale[i] * SCALE_SLACK;
}

static void
find_leaders(Chart *chart, const Evaluation *at)
{
	const double *x = chart->origin;
	double above = 0;

	for (int i = 0; i < chart->problem->n; i++)
		if (is_share(chart, i) && x[i] > above)
			above = x[i];

	for (chart->n_tiers = 1;; chart->n_tiers++)
	{
		int leader = -1;

		for (int i = 0; i < chart->problem->n; i++)
			if (is_largest_of_a_set(chart, at, i) && x[i] < TIER_GAP * above &&
				(leader < 0 || x[i] > x[leader]))
				leader = i;
		if (leader < 0)
			return;
		chart->leaders[chart->n_tiers] = leader;
		above = x[leader];
	}
}

static Axis
share_axis(const Chart *chart, const Evaluation *at, int i)
{
	const double *x = chart->origin;
	Axis axis = {.unit = 1, .upper = INFINITY};
	double unit_above = 1;

	while (axis.tier + 1 < chart->n_tiers &&
		   x[chart->leaders[axis.tier + 1]] >= at->set_scale[i] * SCALE_SLACK)
	{
		axis.tier++;
		unit_above = axis.unit;
		axis.unit = x[chart->leaders[axis.tier]];
		axis.leads = chart->leaders[axis.tier] == i;
		axis.upper =
			axis.leads ? fmin(unit_above / axis.unit, 1 / LEAST_KEPT_OF_TIER) : LONGEST_STEP;
	}
	axis.lower = -x[i] / axis.unit;
	if (is_largest_of_a_set(chart, at, i))
		axis.lower *= 1 - LEAST_KEPT_OF_SHARE;
	return axis;
}

static Axis
axis_of(const Chart *chart, const Evaluation *at, int i)
{
	const Variable *variable = &chart->problem->variables[i];
	double x = chart->origin[i];
	double longest = LONGEST_STEP * (1 + fabs(x));

	switch (variable->kind)
	{
		case VARIABLE_FIXED:
			break;
		case VARIABLE_SHARE:
			return share_axis(chart, at, i);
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
static double
second_derivative(const Chart *chart, const Evaluation *at, int i, int j)
{
	double term =
		chart->axes[i].unit * at->hessian[i * chart->problem->n + j] * chart->axes[j].unit;

	if (isfinite(term) || !(is_empty(chart, i) || is_empty(chart, j)))
		return term;
	return i == j ? -1 / (LEAST_SHARE * LEAST_SHARE) : 0;
}

static void
convert_derivatives(Chart *chart, const Evaluation *at)
{
	int n = chart->problem->n;
	double multiplier = 0;

	for (int i = 0; i < n; i++)
		if (is_share(chart, i))
			multiplier += chart->origin[i] * at->gradient[i];

	for (int i = 0; i < n; i++)
	{
		double unit = chart->axes[i].unit;

		chart->gradient[i] = unit * (at->gradient[i] - (is_share(chart, i) ? multiplier : 0));
		for (int j = 0; j <= i; j++)
			chart->hessian[i * n + j] = chart->hessian[j * n + i] =
				second_derivative(chart, at, i, j);
		if (chart->problem->variables[i].kind == VARIABLE_POSITIVE)
			chart->hessian[i * n + i] += chart->gradient[i];
	}
}

/* Whether share i, other than the leader itself, is scaled by the leader of this tier. */
static bool
follows(const Chart *chart, int i, int tier)
{
	return chart->axes[i].tier >= tier && i != chart->leaders[tier];
}

/* Turns the leader's axis into the direction that scales its tier and all below. */
static void
gather_tier(Chart *chart, int tier)
{
	int n = chart->problem->n;
	int leader = chart->leaders[tier];
	double *hessian = chart->hessian;

	check_interrupts();
	for (int i = 0; i < n; i++)
	{
		double part;

		if (!follows(chart, i, tier))
			continue;
		part = chart->origin[i] / chart->axes[i].unit;
		chart->gradient[leader] += part * chart->gradient[i];
		for (int j = 0; j < n; j++)
			hessian[leader * n + j] += part * hessian[i * n + j];
		for (int j = 0; j < n; j++)
			hessian[j * n + leader] += part * hessian[j * n + i];
	}
}

/*
 * A follower's position is a product of its coordinate and its leader's, which adds its slope to
 * their mixed derivative. A tier shrinks no faster than the rest converges: once its slope is lost
 * in rounding, it could not grow back.
 */
static void
finish_tier(Chart *chart, int tier, double last_gain)
{
	int n = chart->problem->n;
	int leader = chart->leaders[tier];
	double kept = LEAST_KEPT_OF_TIER * last_gain / fabs(chart->gradient[leader]);

	for (int i = 0; i < n; i++)
		if (follows(chart, i, tier))
		{
			chart->hessian[leader * n + i] += chart->gradient[i];
			chart->hessian[i * n + leader] += chart->gradient[i];
		}
	chart->axes[leader].lower = fmax(LEAST_KEPT_OF_TIER, fmin(kept, 0.7)) - 1;
}

void
chart_centre(Chart *chart, const double *x, const Evaluation *at, double last_gain)
{
	chart->origin = x;
	find_leaders(chart, at);
	for (int i = 0; i < chart->problem->n; i++)
		chart->axes[i] = axis_of(chart, at, i);
	convert_derivatives(chart, at);
	for (int tier = 1; tier < chart->n_tiers; tier++)
		gather_tier(chart, tier);
	for (int tier = 1; tier < chart->n_tiers; tier++)
		finish_tier(chart, tier, last_gain);
}

static double
moved_share(const Chart *chart, const double *step, double fraction, int i)
{
	const Axis *axis = &chart->axes[i];
	double share = chart->origin[i];

	if (!axis->leads)
		share = axis->unit * fmax(0, share / axis->unit + fraction * step[i]);
	for (int tier = 1; tier <= axis->tier; tier++)
		share *= 1 + fraction * step[chart->leaders[tier]];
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
chart_point(const Chart *chart, const double *step, double fraction, double *x)
{
	const Problem *problem = chart->problem;

	for (int i = 0; i < problem->n; i++)
		x[i] = is_share(chart, i)
				   ? moved_share(chart, step, fraction, i)
				   : moved_scalar(&problem->variables[i], chart->origin[i], fraction * step[i]);
	normalize_variables(problem, x);
}
