/* Y rounded to a multiple of the unit: cell n takes ((n - 1/2) unit, (n + 1/2) unit]. */
#include "forecast/family.h"
#include "forecast/interval.h"
#include "forecast/solve.h"

#define UNIT(forecast) ((forecast)->param[0])
#define PER_ONE(forecast) ((forecast)->param[1]) /* units in 1, if that is a whole number */

/* From here on a half is no longer a double, and cells cannot be told from their edges. */
#define LAST_CELL 0x1p52

/* How near to a cell's point, relative to it, x counts as that point. */
#define SLACK 1e-7
#define STRICT_SLACK 1e-15

#define MOST_CELLS 20000
#define CELLS_FOR_A_KINK 1000.0

/* n units. With a unit of 0.1 it is n / 10, which is the number that a user would type. */
static double
units(const Forecast *forecast, double n)
{
	return PER_ONE(forecast) > 0 ? n / PER_ONE(forecast) : n * UNIT(forecast);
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
locate(const Forecast *forecast, double x, double slack, bool *on_point)
{
	double n = round(x / UNIT(forecast));
	double point = units(forecast, n);

	*on_point = x == point || fabs(x - point) <= fmin(slack * fabs(point), UNIT(forecast) / 1000);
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
	double per_one = 1 / UNIT(forecast);

	PER_ONE(forecast) = per_one > 1 && per_one < 1e15 && per_one == round(per_one) ? per_one : 0;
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
	n = locate(forecast, x, want & WANT_STRICT ? STRICT_SLACK : SLACK, &on_point);
	if (!on_point && !(want & WANT_TAILS))
		return;

	to = cut_at(child, units(forecast, n + 0.5), 0);
	from = on_point ? cut_at(child, units(forecast, n - 0.5), 0) : to;
	split->below = wide_add(from.split.below, from.split.mass);
	split->above = to.split.above;
	if (on_point)
		split->mass = wide_add(probability_between(child, &from, &to), to.split.mass);
}

/* NaN within rounding of an edge, where a quantile of the child may belong to either cell. */
static double
round_quantile(const Forecast *forecast, double u)
{
	double n = cell_of(forecast, u);

	if (!is_resolved(forecast, u))
		return u;
	return fmin(u - units(forecast, n - 0.5), units(forecast, n + 0.5) - u) >
				   1e-3 * UNIT(forecast) + 1e-9 * fabs(u)
			   ? units(forecast, n)
			   : NAN;
}

static double
rounded_quantile(const Forecast *forecast, Level level)
{
	double u = forecast_quantile(forecast->children, level);
	double x = round_quantile(forecast, u);

	return isnan(x) ? solve_quantile(forecast, level, units(forecast, cell_of(forecast, u))) : x;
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
	n = locate(forecast, x, SLACK, &on_point);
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

static void
rounded_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	forecast_try_quantiles(forecast->children, levels, count, x);
	for (int i = 0; i < count; i++)
		x[i] = round_quantile(forecast, x[i]);
}

/* A point just below a cell's own counts as that only for a caller that aims at the atoms. */
static void
rounded_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double edges[MAX_READINGS];

	for (int i = 0; i < count; i++)
	{
		bool on_point;
		double n = curve->state != NULL ? locate(forecast, x[i], SLACK, &on_point)
										: floor(x[i] / UNIT(forecast));

		edges[i] = units(forecast, n + 0.5);
	}
	curve_read(curve->children, edges, count, false, out);
	memset(out->density, 0, count * sizeof(double));
}

/* The scalar quadrature sums long runs of cells by a formula, but each kink begins a new run. */
static bool
rounded_breaks(const Curve *curve, Builder *builder, double from, double to, Breaks *list)
{
	const Forecast *forecast = curve->forecast;
	double first = floor(from / UNIT(forecast));
	double count = ceil(to / UNIT(forecast)) - first + 1;
	Breaks kinks = {0};
	Break *atoms;

	if (count > MOST_CELLS && (!curve_add_breaks(curve->children, builder, from, to, &kinks) ||
							   count > MOST_CELLS + CELLS_FOR_A_KINK * kinks.count))
		return false;
	if (!(fabs(first) + count < 1e12) || !take_room(builder, count))
		return false;
	atoms = breaks_extend(list, &builder->scratch, (int) count);
	for (int i = 0; i < count; i++)
		atoms[i] = (Break){units(forecast, first + i), 1};
	return true;
}

static bool
rounded_curve(Curve *curve, Builder *builder)
{
	bool exact_points = builder->exact_points;
	bool opened;

	builder->exact_points = true;
	opened = curve_open_children(curve, builder);
	builder->exact_points = exact_points;
	curve->read = rounded_read;
	curve->add_breaks = rounded_breaks;
	curve->state = exact_points ? curve : NULL;
	curve->body[0] -= UNIT(curve->forecast);
	curve->body[1] += UNIT(curve->forecast);
	return opened && UNIT(curve->forecast) > 1e-100;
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
	.quantiles = rounded_quantiles,
	.curve = rounded_curve,
};
