/* Y rounded to a multiple of the unit: cell n takes ((n - 1/2) unit, (n + 1/2) unit]. */
#include "forecast/family.h"
#include "forecast/interval.h"
#include "forecast/solve.h"

#define UNIT(forecast) ((forecast)->param[0])

/* From here on a half is no longer a double, and cells cannot be told from their edges. */
#define LAST_CELL 0x1p52

/* n units. With a unit of 0.1 it is n / 10, which is the number that a user would type. */
static double
units(const Forecast *forecast, double n)
{
	double per_one = 1 / UNIT(forecast);

	return per_one > 1 && per_one < 1e15 && per_one == round(per_one) ? n / per_one
																	  : n * UNIT(forecast);
}

static bool
is_resolved(const Forecast *forecast, double x)
{
	return fabs(x / UNIT(forecast)) < LAST_CELL;
}

/* The cell that holds a value of the child. */
static double
cell_of(const Forecast *forecast, double u)
{
	double n = round(u / UNIT(forecast));

	return n - (u <= units(forecast, n - 0.5)) + (u > units(forecast, n + 0.5));
}

static double
round_to_unit(const Forecast *forecast, double u)
{
	return is_resolved(forecast, u) ? units(forecast, cell_of(forecast, u)) : u;
}

/* The last cell whose point is at or below x, and whether x counts as that point. */
static double
locate(const Forecast *forecast, double x, bool *on_point)
{
	double n = round(x / UNIT(forecast));
	double point = units(forecast, n);

	*on_point = x == point || fabs(x - point) <= fmin(1e-7 * fabs(point), UNIT(forecast) / 1000);
	return *on_point || x > point ? n : n - 1;
}

/* A child that starts on the upper edge of a cell puts nothing in it, but for an atom there. */
static double
first_point(const Forecast *forecast)
{
	double u = forecast->children->lower;
	Split split;

	if (!is_resolved(forecast, u) || u != units(forecast, cell_of(forecast, u) + 0.5))
		return round_to_unit(forecast, u);
	forecast_split(forecast->children, u, 0, &split);
	return units(forecast, cell_of(forecast, u) + wide_is_zero(split.mass));
}

static Dist *
rounded_check(DistArg *args)
{
	if (!args[1].given)
		args[1] = NUMBER_ARG(1);
	return NULL;
}

static void
rounded_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;

	forecast->traits = TRAIT_ATOMS;
	forecast->lattice = forecast->period = UNIT(forecast);
	forecast->lower = first_point(forecast);
	forecast->upper = fmax(forecast->lower, round_to_unit(forecast, child->upper));
	forecast->tail_index[TAIL_LOWER] = child->tail_index[TAIL_LOWER];
	forecast->tail_index[TAIL_UPPER] = child->tail_index[TAIL_UPPER];
}

/* The cell lies between x and its neighbours, and takes its mass from the larger tail. */
static void
split_unresolved(const Forecast *forecast, double x, Split *split)
{
	Wide *larger;
	Wide mass;

	forecast_split(forecast->children, x, WANT_TAILS | WANT_DENSITY, split);
	larger = wide_less(split->below, split->above) ? &split->above : &split->below;
	mass = wide_scale(split->density, UNIT(forecast));
	if (wide_less(*larger, mass))
		mass = *larger;
	*larger = wide_subtract(*larger, mass);
	split->mass = wide_add(split->mass, mass);
	split->density = WIDE_ZERO;
}

static void
rounded_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	const Forecast *child = forecast->children;
	bool on_point;
	double n;
	Cut from;
	Cut to;

	if (!is_resolved(forecast, x))
	{
		split_unresolved(forecast, x, split);
		return;
	}
	n = locate(forecast, x, &on_point);
	if (!on_point && !(want & WANT_TAILS))
		return;

	to = cut_at(child, units(forecast, n + 0.5), 0);
	from = on_point ? cut_at(child, units(forecast, n - 0.5), 0) : to;
	split->below = wide_add(from.split.below, from.split.mass);
	split->above = to.split.above;
	if (on_point)
		split->mass = wide_add(probability_between(child, &from, &to), to.split.mass);
}

/* A quantile of the child within rounding of an edge belongs to the cell that ends there. */
static double
rounded_quantile(const Forecast *forecast, Level level)
{
	double u = forecast_quantile(forecast->children, level);
	double n = cell_of(forecast, u);

	if (!is_resolved(forecast, u))
		return u;
	if (fmin(u - units(forecast, n - 0.5), units(forecast, n + 0.5) - u) >
		1e-3 * UNIT(forecast) + 1e-9 * fabs(u))
		return units(forecast, n);
	return solve_quantile(forecast, level, units(forecast, n));
}

/* Skips the empty cells of a gap in the child. */
static double
rounded_next_break(const Forecast *forecast, double x)
{
	const Forecast *child = forecast->children;
	bool on_point;
	double n;
	double edge;
	double next;
	Split split = {0};

	if (!is_resolved(forecast, x))
		return nextafter(x, INFINITY);
	n = locate(forecast, x, &on_point);
	edge = units(forecast, n + 0.5);
	next = forecast_next_break(child, edge);
	if (next > units(forecast, n + 1.5) && isfinite(next))
	{
		if (child->traits & TRAIT_DENSITY)
			forecast_split(child, 0.5 * edge + 0.5 * next, WANT_DENSITY, &split);
		if (wide_is_zero(split.density))
			return fmax(round_to_unit(forecast, next), nextafter(x, INFINITY));
	}
	return fmax(units(forecast, n + 1), nextafter(x, INFINITY));
}

const Family rounded_family = {
	.name = "rounded",
	.n_arguments = 2,
	.arguments = {{"d", ARG_DIST}, {"unit", ARG_NUMBER, DOMAIN_POSITIVE, true}},
	.check = rounded_check,
	.prepare = rounded_prepare,
	.split = rounded_split,
	.quantile = rounded_quantile,
	.next_break = rounded_next_break,
};
