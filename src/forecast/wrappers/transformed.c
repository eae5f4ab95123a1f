/* g(Y), for a logarithm, a square root, or the inverse of one. */
#include "forecast/wrappers/transformed.h"

#include "forecast/interval.h"
#include "forecast/leaf.h"
#include "forecast/pools/pool.h"

/* How far rounding may move a point on either scale, relative to it. */
#define SLACK (4 * DBL_EPSILON)

static double
square(double x)
{
	return x * x;
}

const Map maps[TRANSFORM_COUNT] = {
	[TRANSFORM_LOG] = {log, exp, 0, -INFINITY},
	[TRANSFORM_LOG1P] = {log1p, expm1, 0, 0},
	[TRANSFORM_SQRT] = {sqrt, square, 0, 0, 2, 1},
	[TRANSFORM_EXP] = {exp, log, -INFINITY, 0, 1, -1},
	[TRANSFORM_EXPM1] = {expm1, log1p, -INFINITY, -1, 1, -1},
	[TRANSFORM_SQUARE] = {square, sqrt, 0, 0, 0.5, -0.5},
};

static const char *const transform_names[TRANSFORM_COUNT] = {
	[TRANSFORM_LOG] = "log", [TRANSFORM_LOG1P] = "log1p", [TRANSFORM_SQRT] = "sqrt",
	[TRANSFORM_EXP] = "exp", [TRANSFORM_EXPM1] = "expm1", [TRANSFORM_SQUARE] = "square",
};

static const Choices transform_choices = {"transform", TRANSFORM_COUNT, transform_names};

static bool
is_positive(const Forecast *forecast)
{
	Split split;

	if (forecast->lower != 0 || !(forecast->traits & TRAIT_ATOMS))
		return forecast->lower >= 0;
	forecast_split(forecast, 0, WANT_STRICT, &split);
	return wide_is_zero(split.mass);
}

static Dist *
transformed_check(DistArg *args)
{
	Forecast child;

	if (args[1].choice != TRANSFORM_LOG)
		return NULL;
	forecast_open(&child, args[0].dist);
	if (!is_positive(&child))
		fail_with(
			FAIL_INVALID_PARAMETER,
			child.lower == 0
				? format_text("It gives 0 the probability %.3g.", forecast_cdf(&child, 0))
				: format_text("Its support starts at %s.", number_text(child.lower)),
			"Use log1p, which moves negative values to 0, or cut them off with dist_truncated.",
			"the log transform needs a forecast of a positive quantity");
	return NULL;
}

/* Makes this the normal or lognormal that has its child's arguments, and has closed forms. */
static void
become(Forecast *forecast, const Family *family)
{
	Forecast child = *forecast->children;

	child.family = family;
	child.lower = family == &lognormal_family ? 0 : -INFINITY;
	*forecast = child;
}

/*
 * Much of exp(Y) may lie beyond the doubles, so a logarithm goes straight back to Y. To get there
 * it passes into the components of a pool, which acts on their CDFs point by point.
 */
static bool
undo_exponential(Forecast *forecast)
{
	const Forecast *child = forecast->children;
	bool is_log = forecast->choice == TRANSFORM_LOG;
	bool is_vast = child->tail_index[TAIL_UPPER] < 1;
	Forecast *parts;

	if (child->family == &transformed_family &&
		child->choice == (is_log ? TRANSFORM_EXP : TRANSFORM_EXPM1))
	{
		if (is_log && (is_vast || !(child->traits & TRAIT_ATOMS)))
			*forecast = *child->children;
		else if (is_vast)
			forecast_open_like(
				forecast,
				&(Forecast){.family = &censored_family, .param = {0, INFINITY}, .n_children = 1},
				child->children);
		else
			return false;
		return true;
	}
	if (!is_vast || !is_pointwise_pool(child))
		return false;
	for (int i = 0; is_log && i < child->n_children; i++)
		if (!is_positive(&child->children[i]))
			return false;
	parts = allocate(child->n_children * sizeof(Forecast));
	for (int i = 0; i < child->n_children; i++)
		forecast_open_like(&parts[i], forecast, &child->children[i]);
	forecast_open_like(forecast, child, parts);
	return true;
}

static unsigned
transformed_traits(const Forecast *forecast)
{
	const Forecast *child = forecast->children;
	const Map *map = MAP(forecast);
	unsigned traits = child->traits;
	bool is_cut = child->lower < map->start;

	if (is_cut && child->upper <= map->start)
		return TRAIT_ATOMS;
	if (is_cut)
		traits |= TRAIT_ATOMS;

	/* Where h' is infinite at the floor, the density may be too. */
	if ((traits & TRAIT_DENSITY) &&
		(is_cut || (child->lower == map->start && map->power < 0 &&
					(!is_exponential(forecast) || exponential_rate(child, TAIL_LOWER) < 1 + 1e-9))))
		traits |= TRAIT_JUMPS;
	return traits;
}

static void
transformed_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;

	if (forecast->choice == TRANSFORM_EXP && child->family == &normal_family)
		become(forecast, &lognormal_family);
	else if (forecast->choice == TRANSFORM_LOG && child->family == &lognormal_family)
		become(forecast, &normal_family);
	else if (!is_logarithm(forecast) || !undo_exponential(forecast))
	{
		forecast->lower = map_outward(MAP(forecast), child->lower);
		forecast->upper = map_outward(MAP(forecast), child->upper);
		forecast->traits = transformed_traits(forecast);
		forecast->tail_index[TAIL_UPPER] = transformed_tail_index(forecast);
	}
}

/* All x near zero would have the logarithm's preimage 1. They keep to their own side of it. */
static double
keep_side(const Forecast *forecast, double x, double u)
{
	if (forecast->choice != TRANSFORM_LOG || x == 0)
		return u;
	return x < 0 ? fmin(u, 1 - DBL_EPSILON / 2) : fmax(u, 1 + DBL_EPSILON);
}

/*
 * One end of the child's values that only rounding separates from x. SQL has no log1p or expm1, so
 * their outcomes come as ln(1 + y) and exp(y) - 1, which are rounded as a number near 1 is.
 */
static double
window_end(const Forecast *forecast, double x, double direction)
{
	bool has_one = forecast->choice == TRANSFORM_LOG1P || forecast->choice == TRANSFORM_EXPM1;
	double slack = SLACK * fabs(x) + (has_one ? fmin(DBL_EPSILON, 1e-9 * fabs(x)) : 0);
	double u = map_inward(MAP(forecast), x + direction * fmax(slack, DBL_TRUE_MIN));

	u *= 1 + copysign(SLACK, u * direction);
	return keep_side(forecast, x, fmax(-DBL_MAX, fmin(u, DBL_MAX)));
}

/* A rounded forecast takes a point near its atom for that, and would pass over it. */
static double
first_break_after(const Forecast *child, double u)
{
	double early = u - NEAR_ATOM * child->period;
	double next = early < u && isfinite(early) ? forecast_next_break(child, early) : u;

	return next > u ? next : forecast_next_break(child, u);
}

/* Atoms that the doubles here cannot tell apart are one. */
static void
split_merged(const Forecast *child, double from, double to, unsigned want, Split *split)
{
	Cut first = cut_at(child, from, want);
	Cut last = cut_at(child, to, want);

	*split = last.split;
	split->below = first.split.below;
	split->mass = wide_add(first.split.mass, probability_between(child, &first, &last));

	/* The child may take both points for one atom. */
	if (wide_less(first.split.below, last.split.below) ||
		wide_less(last.split.above, first.split.above))
		split->mass = wide_add(split->mass, last.split.mass);
}

/*
 * The way back rounds, so it would miss the child's atoms and land on the wrong side of its kinks.
 * So a break that only rounding separates from x is taken for x.
 */
static void
split_child(const Forecast *forecast, double x, double u, unsigned want, Split *split)
{
	const Forecast *child = forecast->children;

	if (child->traits & (TRAIT_ATOMS | TRAIT_JUMPS))
	{
		double to = window_end(forecast, x, 1);
		double near = first_break_after(child, window_end(forecast, x, -1));

		if (near <= to && (child->traits & TRAIT_ATOMS) && forecast_next_break(child, near) <= to)
		{
			split_merged(child, near, to, want, split);
			return;
		}
		if (near <= to)
			u = near;
	}
	forecast_split(child, u, want, split);
}

/* h'(x) */
static Wide
stretch_at(const Forecast *forecast, double x)
{
	const Map *map = MAP(forecast);
	double distance = x - map->floor;

	if (is_logarithm(forecast))
		return wide_exp(x);
	if (map->power > 0)
		return wide_scale(wide_of(distance), map->factor);
	return per_unit(wide_of(map->factor), map->power == -1 ? distance : sqrt(distance));
}

/* The logarithm of the density at g(u), where that may be too near the floor for a double. */
static double
log_density_from(const Forecast *forecast, double u)
{
	const Map *map = MAP(forecast);
	Split split;

	forecast_split(forecast->children, u, WANT_DENSITY | WANT_STRICT, &split);
	return wide_log(split.density) + log(map->factor) +
		   (is_exponential(forecast) ? -u : map->power * log(map->outward(u)));
}

/* There h' is zero or infinite, so this is a limit. Two points on the way show which. */
static Wide
density_at_floor(const Forecast *forecast)
{
	double near = log_density_from(forecast, is_exponential(forecast) ? -1e4 : 1e-100);
	double nearer = log_density_from(forecast, is_exponential(forecast) ? -1e5 : 1e-150);

	if (nearer > near + 1e-6)
		return wide_of(INFINITY);
	return nearer > near - 1e-6 ? wide_exp(near) : WIDE_ZERO;
}

/* The floor takes all that was moved to it, and any atom whose image is rounded to it. */
static void
split_at_floor(const Forecast *forecast, unsigned want, Split *split)
{
	const Forecast *child = forecast->children;
	double u = MAP(forecast)->start;

	if ((child->traits & TRAIT_ATOMS) && child->lower > -INFINITY)
	{
		double to = window_end(forecast, MAP(forecast)->floor, 1);

		u = forecast_next_break(child, u) <= to ? to : u;
	}
	forecast_split(child, u, want | WANT_TAILS, split);
	split->mass = wide_add(split->mass, split->below);
	split->below = WIDE_ZERO;
	split->slope = split->curvature = 0;
	if ((want & WANT_DENSITY) && !is_logarithm(forecast))
		split->density = wide_is_zero(split->mass) ? density_at_floor(forecast) : WIDE_ZERO;
}

/* The derivatives of ln f(h(x)) + ln h'(x). `bend` is that of the second term. */
static void
transform_slopes(const Forecast *forecast, double x, double stretch, Split *split)
{
	const Map *map = MAP(forecast);
	double bend = is_logarithm(forecast) ? 1 : map->power / (x - map->floor);
	double slope = split->slope * stretch;

	split->curvature = split->curvature * stretch * stretch + slope * bend -
					   (is_logarithm(forecast) ? 0 : bend / (x - map->floor));
	split->slope = slope + bend;
}

static void
transformed_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	const Map *map = MAP(forecast);
	double u = keep_side(forecast, x, map_inward(map, x));
	Wide stretch;

	if (x < map->floor)
		split->above = WIDE_ONE;
	else if (x == map->floor)
		split_at_floor(forecast, want, split);
	else if (!split_beyond_doubles(forecast, x, split))
	{
		/* A point above the floor must not underflow onto an atom at the start. */
		split_child(forecast, x, u == map->start ? DBL_TRUE_MIN : u, want, split);
		if (!(want & WANT_DENSITY) || wide_is_zero(split->density))
			return;
		stretch = stretch_at(forecast, x);
		split->density = wide_multiply(split->density, stretch);
		if (want & WANT_SLOPES)
			transform_slopes(forecast, x, wide_value(stretch), split);
	}
}

static double
quantile_from(const Forecast *forecast, Level level, double u)
{
	double x;

	return quantile_beyond_doubles(forecast, level, u, &x) ? x : map_outward(MAP(forecast), u);
}

static double
transformed_quantile(const Forecast *forecast, Level level)
{
	return quantile_from(forecast, level, forecast_quantile(forecast->children, level));
}

static void
transformed_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	forecast_try_quantiles(forecast->children, levels, count, x);
	for (int i = 0; i < count; i++)
		x[i] = quantile_from(forecast, levels[i], x[i]);
}

static double
transformed_next_break(const Forecast *forecast, double x)
{
	double next = forecast_next_break(forecast->children, window_end(forecast, x, 1));

	return fmax(map_outward(MAP(forecast), next), nextafter(x, INFINITY));
}

const Family transformed_family = {
	.name = "transformed",
	.n_arguments = 2,
	.arguments = {{"d", ARG_DIST}, {"transform", ARG_CHOICE, .choices = &transform_choices}},
	.check = transformed_check,
	.prepare = transformed_prepare,
	.split = transformed_split,
	.quantile = transformed_quantile,
	.next_break = transformed_next_break,
	.quantiles = transformed_quantiles,
	.curve = transformed_curve,
	.atoms = transformed_atoms,
};
