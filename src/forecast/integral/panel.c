/* One application of a quadrature rule to the three integrands. */
#include <string.h>

#include "forecast/family.h"
#include "forecast/integral/span.h"

/* In one cell: one for each component of the largest pool, and as many again. */
#define MAX_CELL_PIECES (2 * MAX_COMPONENTS)

/* Values are kept in units of the largest tail and distance, which may be beyond a double. */
typedef struct Panel
{
	const Rule *rule;
	long double width;
	long double tail_unit;
	long double distance_unit;
	double points[MAX_NODES]; /* where the values were taken, from 0 to 1 */
	double values[INTEGRANDS][MAX_NODES];
} Panel;

Wide
tail_at(const Integral *integral, double x, bool from_right)
{
	Split split;

	forecast_split(integral->forecast, x, WANT_TAILS | WANT_STRICT, &split);
	if (integral->side == TAIL_LOWER)
		return from_right ? wide_add(split.below, split.mass) : split.below;
	return from_right ? split.above : wide_add(split.above, split.mass);
}

static bool
is_tolerable(const Integral *integral, Integrand integrand, long double part, long double error,
			 double tolerance)
{
	return !integral->wanted[integrand] ||
		   !(error >
			 fmax(tolerance, integral->noise) * fmaxl(part, known_size(integral, integrand)));
}

static void
add_parts(Integral *integral, const long double *parts)
{
	for (int k = 0; k < INTEGRANDS; k++)
	{
		if (integral->wanted[k])
			integral->sum[k] += parts[k];
	}
}

static void
raise_least(Integral *integral, Integrand integrand, long double part)
{
	integral->least[integrand] = fmaxl(integral->least[integrand], integral->sum[integrand] + part);
}

/* Between two atoms. Taken at the first, it would cost that atom's mass as well. */
static Wide
flat_tail(const Integral *integral, double from, double to)
{
	double middle = 0.5 * from + 0.5 * to;

	return tail_at(integral, middle < to ? middle : from, true);
}

bool
panel_by_ends(Integral *integral, double from, double to, double tolerance)
{
	bool is_flat = tolerance == INFINITY && !(integral->forecast->traits & TRAIT_DENSITY);
	long double a =
		long_value(is_flat ? flat_tail(integral, from, to) : tail_at(integral, from, true));
	long double b = is_flat ? a : long_value(tail_at(integral, to, false));
	long double width = (long double) to - from;
	long double lever = distance_of(integral, from) + distance_of(integral, to);
	long double mean = (a + b) / 2 * width;
	long double spread = fabsl(a - b) / 2 * width;
	long double parts[INTEGRANDS] = {mean, (a * a + b * b) / 2 * width, mean * lever};
	long double errors[INTEGRANDS] = {spread, spread * (a + b), spread * lever};
	bool good = true;

	for (int k = 0; k < INTEGRANDS && !is_flat; k++)
	{
		good &= is_tolerable(integral, k, parts[k], errors[k], tolerance);
		if (integral->wanted[k])
			raise_least(integral, k, parts[k] - errors[k]);
	}
	if (good)
		add_parts(integral, parts);
	return good;
}

static void
panel_start(Panel *panel, const Integral *integral, const Rule *rule, double from, double to)
{
	memset(panel->values, 0, sizeof panel->values);
	panel->rule = rule;
	panel->width = (long double) to - from;
	panel->distance_unit = fmaxl(distance_of(integral, from), distance_of(integral, to));
}

/* Adds to the values at one point, from a tail and a distance in the panel's units. */
static inline void
add_values(Panel *panel, int j, double share, double tail, double distance)
{
	panel->values[INTEGRAND_TAIL][j] += share * tail;
	panel->values[INTEGRAND_SQUARE][j] += share * tail * tail;
	panel->values[INTEGRAND_MOMENT][j] += share * 2 * distance * tail;
}

/* The area that the values, taken as steps, certainly cover. */
static double
lower_sum(const Panel *panel, const double *values)
{
	double sum = 0;

	for (int j = 1; j < panel->rule->count; j++)
		sum += (panel->points[j] - panel->points[j - 1]) * fmin(values[j], values[j - 1]);
	return sum;
}

/*
 * With a positive `cell`, in units of the width, the values are means over cells of that length,
 * and Euler and Maclaurin's formula turns their integral into their sum.
 */
static bool
panel_finish(Integral *integral, Panel *panel, bool resample, double cell, double tolerance)
{
	const Rule *rule = panel->rule;
	long double unit = panel->width * panel->tail_unit;
	long double units[INTEGRANDS] = {unit, unit * panel->tail_unit, unit * panel->distance_unit};
	long double parts[INTEGRANDS] = {0};
	bool good = true;

	for (int k = 0; k < INTEGRANDS; k++)
	{
		double *values = panel->values[k];
		double area;
		double error;

		if (!integral->wanted[k])
			continue;
		if (resample)
			rule_resample(rule, panel->points, values);
		area = rule_integrate(rule, values, &error);
		if (cell > 0)
			area += cell * (values[0] + values[rule->count - 1]) / 2 +
					cell * cell * rule_slope_change(rule, values) / 12;
		parts[k] = area * units[k];
		if (!is_tolerable(integral, k, parts[k], error * units[k], tolerance))
		{
			raise_least(integral, k, lower_sum(panel, values) * units[k]);
			good = false;
		}
	}
	if (good)
		add_parts(integral, parts);
	return good;
}

/*
 * Only a break at the end is approached from the left. Other points near an atom may be taken for
 * it, and must all get one side of it, or halving would find a step in every panel.
 */
static void
sample_tails(const Integral *integral, Panel *panel, const double *x, double *tails)
{
	const Forecast *forecast = integral->forecast;
	int count = panel->rule->count;
	int inner = integral->side == TAIL_UPPER ? 0 : count - 1;
	double end = forecast->traits & TRAIT_ATOMS ? forecast_next_break(forecast, x[0]) : INFINITY;
	Wide unit = tail_at(integral, x[inner], x[inner] < end);

	panel->tail_unit = long_value(unit);
	for (int j = 0; j < count; j++)
		tails[j] = j == inner || panel->tail_unit == 0
					   ? 1
					   : fmin(wide_ratio(tail_at(integral, x[j], x[j] < end), unit), 2);
}

bool
panel_smooth(Integral *integral, const Rule *rule, double from, double to, double tolerance)
{
	double grain = fmax(DBL_EPSILON * fmax(fabs(from), fabs(to)), DBL_TRUE_MIN);
	double x[MAX_NODES] = {0};
	double tails[MAX_NODES];
	double start;
	double slope;
	bool rounds;
	Panel panel;

	panel_start(&panel, integral, rule, from, to);
	for (int j = 0; j < rule->count; j++)
	{
		panel.points[j] = rule->nodes[j];
		x[j] = j == rule->count - 1 ? to : (double) (from + panel.width * rule->nodes[j]);
	}
	sample_tails(integral, &panel, x, tails);

	/* Far from zero the nodes round visibly, and at last they run together. */
	rounds = panel.width < 1e11L * grain && panel.width > 1024.0L * grain;
	for (int j = 0; j < rule->count && rounds; j++)
		panel.points[j] = (double) (((long double) x[j] - from) / panel.width);
	if (panel.width <= 64.0L * grain)
		tolerance = INFINITY;

	start = (double) (distance_of(integral, from) / panel.distance_unit);
	slope = (double) (panel.width / panel.distance_unit) * (integral->side == TAIL_UPPER ? 1 : -1);
	for (int j = 0; j < rule->count; j++)
		add_values(&panel, j, 1, tails[j], start + slope * panel.points[j]);
	return panel_finish(integral, &panel, rounds, 0, tolerance);
}

/* Evenly spaced cells, each of which starts and ends at a break. */
typedef struct Cells
{
	double step;
	double slack; /* how far rounding may move a break */
	Wide unit;    /* of the tails */
} Cells;

/* NaN if the cell that starts at x does not end at a break. */
static double
cell_end(const Forecast *forecast, const Cells *cells, double x)
{
	double end = forecast_next_break(forecast, fmax(x, x + cells->step - cells->slack));

	/* A rounded forecast takes a point so near for its atom, and so passes over that. */
	if (end - x - cells->step > cells->slack)
		end = forecast_next_break(forecast, fmax(x, x + (1 - NEAR_ATOM) * cells->step));
	return fabs(end - x - cells->step) <= cells->slack ? end : NAN;
}

/* Adds a share of the means between two breaks: by Gauss's two points if there is a density. */
static void
sample_piece(const Integral *integral, Panel *panel, int j, double from, double to, double share,
			 Wide unit)
{
	static const double offsets[] = {0.21132486540518713, 0.7886751345948129};
	double tail = 0;

	for (int i = 0; i < COUNT_OF(offsets); i++)
	{
		double along = offsets[i] * (to - from);
		long double offset = (long double) from - integral->median + along;
		double distance = (double) (fabsl(offset) / panel->distance_unit);

		if (integral->forecast->traits & TRAIT_DENSITY)
			tail = fmin(wide_ratio(tail_at(integral, from + along, i == 0), unit), 2);
		else if (i == 0)
			tail = fmin(wide_ratio(flat_tail(integral, from, to), unit), 2);
		add_values(panel, j, share / 2, tail, distance);
	}
}

/* The means over the cell that starts at x, unless it has too many pieces. */
static bool
sample_cell(const Integral *integral, Panel *panel, int j, double x, const Cells *cells)
{
	double end = cell_end(integral->forecast, cells, x);
	double from = x;

	for (int pieces = 0; from < end && pieces < MAX_CELL_PIECES; pieces++)
	{
		double to = fmin(forecast_next_break(integral->forecast, from), end);

		sample_piece(integral, panel, j, from, to, (to - from) / (end - x), cells->unit);
		from = to;
	}
	return from == end;
}

bool
panel_cells(Integral *integral, double from, double *to, double step, double tolerance)
{
	const Forecast *forecast = integral->forecast;
	const Rule *rule = rule_with(MAX_NODES);
	Cells cells = {step, 1e-9 * step + 4 * DBL_EPSILON * fmax(fabs(from), fabs(*to))};
	double last = forecast_next_break(forecast, *to - 2.5 * step);
	double end = isfinite(last) ? cell_end(forecast, &cells, last) : NAN;
	double x[MAX_NODES];
	Panel panel;

	if (!(end <= *to && last > from))
		return false;
	panel_start(&panel, integral, rule, from, last);
	for (int j = 0; j < rule->count; j++)
	{
		double near = (double) (from + panel.width * rule->nodes[j]);

		x[j] = j == 0                 ? from
			   : j == rule->count - 1 ? last
									  : forecast_next_break(forecast, near - step / 2);
		panel.points[j] = (double) (((long double) x[j] - from) / panel.width);
		if (!(fabs(x[j] - near) <= step / 2 + cells.slack) || (j > 0 && x[j] <= x[j - 1]) ||
			isnan(cell_end(forecast, &cells, x[j])))
			return false;
	}

	cells.unit =
		tail_at(integral, integral->side == TAIL_UPPER ? from : end, integral->side == TAIL_UPPER);
	panel.tail_unit = long_value(cells.unit);
	for (int j = 0; j < rule->count; j++)
	{
		if (!sample_cell(integral, &panel, j, x[j], &cells))
			return false;
	}
	if (!panel_finish(integral, &panel, true, (double) ((end - last) / panel.width), tolerance))
		return false;
	*to = end;
	return true;
}
