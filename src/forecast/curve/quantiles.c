/*
 * Without a density, a quantile is a search among the steps. Otherwise one reading on a grid, which
 * has both sides of each atom, brackets every level, and Newton's method on the logarithm of the
 * nearer tail refines them all in step. Neither the grid nor the steps depend on the levels, so a
 * quantile does not depend on its company.
 *
 * Far tails, nearly flat stretches, and levels that lie within rounding of a kink or of the side of
 * an atom are left to the scalar solver.
 */
#include "forecast/curve/quantiles.h"

#include "forecast/curve/curve.h"
#include "forecast/family.h"
#include "forecast/level.h"

#define LEAST_LEVEL 1e-6
#define LEAST_TAIL 1e-20

/* Relative to a tail: more than the error of any reading. */
#define MARGIN 1e-10

/* An atom with less mass may be the thin tail of a distant component, which decides a tie. */
#define LEAST_MASS_OF_A_TIE 1e-8

/* The scalar solver takes about as long for one level as the listing of so many points does. */
#define POINTS_FOR_A_LEVEL 200

#define GRID_CELLS 12
#define MOST_TURNS 16

/* A level in its nearer tail, with the sign by which that tail rises with x. */
typedef struct Target
{
	double tail;
	double sign;
} Target;

static Target
target_of(Level level)
{
	return level_is_upper(level) ? (Target){wide_value(level.above), -1}
								 : (Target){wide_value(level.below), 1};
}

/* The first of some readings at which the CDF is above the level less `slack`; or `count`. */
static int
first_reaching(const double *below, const double *above, int count, Target target, double slack)
{
	const double *tails = target.sign > 0 ? below : above;
	double bar = target.sign * target.tail - slack;
	int place = 0;

	for (int left = count + 1; left > 1; left -= left / 2)
		place += target.sign * tails[place + left / 2 - 1] < bar ? left / 2 : 0;
	return place;
}

/* A wrapper may take atoms this close for one, where a curve cannot be read between them. */
static bool
is_crowded(const Break *points, int count, int i)
{
	double reach = 4e-7 * fabs(points[i].x) + 1e-12 * (points[count - 1].x - points[0].x);

	return (i > 0 && points[i].x - points[i - 1].x <= reach) ||
		   (i + 1 < count && points[i + 1].x - points[i].x <= reach);
}

static double
quantile_of_steps(const Steps *steps, Level level, bool is_listed)
{
	Target target = target_of(level);
	const double *tails = target.sign > 0 ? steps->below : steps->above;
	double margin = MARGIN * target.tail;
	int after = first_reaching(steps->below, steps->above, steps->count + 1, target, margin);
	double excess;

	if (target.tail < LEAST_LEVEL || after == 0 || after > steps->count ||
		(!is_listed && is_crowded(steps->atoms, steps->count, after - 1)))
		return NAN;
	excess = target.sign * (tails[after] - target.tail);
	if (excess > margin)
		return steps->atoms[after - 1].x;
	if (after < steps->count && fabs(excess) <= LEVEL_TIE * target.tail + level_rounding(level) &&
		fabs(tails[after] - tails[after - 1]) > LEAST_MASS_OF_A_TIE &&
		fabs(tails[after] - tails[after + 1]) > LEAST_MASS_OF_A_TIE)
		return steps->atoms[after - 1].x;
	return NAN;
}

typedef struct Grid
{
	Breaks breaks;
	int count;
	double *x;
	int *atoms; /* for each point: the break whose upper side it is, or -1 */
	double *below;
	double *above;
	double *density;
	double spread; /* no more than the mean distance from the median */
} Grid;

static void
add_to_grid(Grid *grid, double x, int atom)
{
	if (grid->count > 0 && x <= grid->x[grid->count - 1])
		return;
	grid->x[grid->count] = x;
	grid->atoms[grid->count++] = atom;
}

/* Evenly over the body, but closer where the kinks are many, as they are where the forecast is. */
static void
place_grid(Grid *grid, const Curve *curve, double from, double to)
{
	const Break *breaks = grid->breaks.at;
	int n_breaks = grid->breaks.count;
	int stride = n_breaks > 2 * GRID_CELLS ? n_breaks / GRID_CELLS : n_breaks + 1;
	double cell = (curve->body[1] - curve->body[0]) / GRID_CELLS;
	double next = curve->body[0];

	add_to_grid(grid, from, -1);
	for (int i = 0, skipped = 0; i <= n_breaks; i++)
	{
		double x = i < n_breaks ? breaks[i].x : to;
		double clearance;

		if (i < n_breaks && breaks[i].mass == 0 && ++skipped < stride)
			continue;
		while (next < x - cell / 4 && next < curve->body[1] + cell / 2)
		{
			add_to_grid(grid, next, -1);
			next += cell;
		}
		clearance = i < n_breaks && breaks[i].mass > 0 ? curve_clearance(curve, x) : 0;
		add_to_grid(grid, x - clearance, -1);
		add_to_grid(grid, x + clearance, i);
		next = x + cell > next ? x + cell : next;
		skipped = 0;
	}
}

static bool
read_grid(Grid *grid, const Curve *curve, Builder *builder, double from, double to)
{
	int most = 3 * GRID_CELLS + 8;

	if (!curve_add_breaks(curve, builder, from, to, &grid->breaks))
		return false;
	breaks_tidy(&grid->breaks, &builder->scratch, from, to);
	for (int i = 0; i < grid->breaks.count; i++)
		most += 2 * (grid->breaks.at[i].mass > 0);
	if (most > 8 * POINTS_FOR_A_LEVEL)
		return false;
	grid->x = take_memory(builder, most * (4 * sizeof(double) + sizeof(int)));
	grid->below = grid->x + most;
	grid->above = grid->below + most;
	grid->density = grid->above + most;
	grid->atoms = (int *) (grid->density + most);
	place_grid(grid, curve, from - 2 * curve_clearance(curve, from),
			   to + 2 * curve_clearance(curve, to));

	for (int first = 0; first < grid->count; first += MAX_READINGS)
	{
		int size = grid->count - first < MAX_READINGS ? grid->count - first : MAX_READINGS;
		Readings at;

		curve_read(curve, grid->x + first, size, true, &at);
		for (int i = 0; i < size; i++)
		{
			grid->below[first + i] = at.below[i];
			grid->above[first + i] = at.above[i];
			grid->density[first + i] = at.density[i];
		}
	}
	for (int i = 1; i < grid->count; i++)
	{
		double least = grid->below[i - 1] < grid->above[i] ? grid->below[i - 1] : grid->above[i];

		grid->spread += least * (grid->x[i] - grid->x[i - 1]);
	}
	return true;
}

typedef struct Search
{
	Target target;
	double low;
	double high;
	double last_miss;
	double *result;
} Search;

/* A cubic through the two readings and their slopes, which are limited so that it is monotone. */
static double
first_guess(const Grid *grid, int high, Target target)
{
	const double *tails = target.sign > 0 ? grid->below : grid->above;
	double width = grid->x[high] - grid->x[high - 1];
	double rise = tails[high] - tails[high - 1];
	double share = (target.tail - tails[high - 1]) / rise;
	double slopes[2];

	for (int end = 0; end < 2; end++)
	{
		double slope = fabs(rise) / (width * grid->density[high - 1 + end]);

		slopes[end] = slope < 3 ? slope : 3;
	}
	share += share * (1 - share) * ((slopes[0] - 1) * (1 - share) - (slopes[1] - 1) * share);
	return grid->x[high - 1] + width * share;
}

/* Whether the search has begun. If the level is on an atom, that is the result instead. */
static bool
begin_search(Search *search, const Grid *grid, Level level, double *result, double *x)
{
	Target target = target_of(level);
	const double *tails = target.sign > 0 ? grid->below : grid->above;
	int high = first_reaching(grid->below, grid->above, grid->count, target, 0);
	int atom;

	if (target.tail < LEAST_LEVEL || high == 0 || high == grid->count)
		return false;
	atom = grid->atoms[high];
	if (atom < 0)
	{
		*search = (Search){target, grid->x[high - 1], grid->x[high], 0, result};
		*x = first_guess(grid, high, target);
		return true;
	}
	if (fabs(tails[high] - target.tail) > MARGIN * target.tail &&
		fabs(tails[high - 1] - target.tail) > MARGIN * target.tail &&
		grid->x[high] - grid->x[high - 1] <= MARGIN * fabs(grid->x[high]) + 4 * LEAST_CLEARANCE &&
		!is_crowded(grid->breaks.at, grid->breaks.count, atom))
		*result = grid->breaks.at[atom].x;
	return false;
}

static bool
has_break_within(const Grid *grid, double x, double reach)
{
	int passed = breaks_up_to(grid->breaks.at, grid->breaks.count, x + reach);

	return passed > 0 && grid->breaks.at[passed - 1].x >= x - reach;
}

/*
 * Moves x on, and returns whether the search does. `miss` is the logarithm of the tail over its
 * target, and `run` the tail over its slope. The last step leaves about the square of its miss.
 */
static bool
take_step(Search *search, const Grid *grid, double *x, double miss, double run)
{
	double step = -miss * run;
	double size = fabs(*x) + grid->spread;

	if (fabs(miss) <= 1e-12 || (fabs(miss) <= 1e-7 && fabs(miss) <= 1e-3 * search->last_miss) ||
		fabs(step) <= DBL_EPSILON * fabs(*x))
	{
		if (!(fabs(run) <= 100 * size))
			return false;
		if (!has_break_within(grid, *x + step, fabs(step) + MARGIN * fabs(run) + 1e-14 * size))
		{
			*search->result = *x + step;
			return false;
		}
		if (fabs(miss) <= MARGIN)
			return false;
	}
	*(miss * search->target.sign < 0 ? &search->low : &search->high) = *x;
	search->last_miss = fabs(miss);
	*x += step;
	if (!(*x >= search->low && *x <= search->high))
		*x = 0.5 * search->low + 0.5 * search->high;
	return true;
}

static void
solve_on_grid(const Curve *curve, const Grid *grid, const Level *levels, int count, double *results)
{
	Search searches[MAX_LEVELS];
	double x[MAX_LEVELS];
	int n_open = 0;

	for (int i = 0; i < count; i++)
		n_open += begin_search(&searches[n_open], grid, levels[i], &results[i], &x[n_open]);
	for (int turn = 0; turn < MOST_TURNS && n_open > 0; turn++)
	{
		double misses[MAX_LEVELS];
		double runs[MAX_LEVELS];
		Readings at;
		int kept = 0;

		curve_read(curve, x, n_open, true, &at);
		for (int i = 0; i < n_open; i++)
		{
			Target target = searches[i].target;
			double tail = target.sign > 0 ? at.below[i] : at.above[i];

			misses[i] = tail / target.tail;
			runs[i] = target.sign * tail / at.density[i];
		}
		vectors->log(misses, misses, n_open);
		for (int i = 0; i < n_open; i++)
			if (take_step(&searches[i], grid, &x[i], misses[i], runs[i]))
			{
				searches[kept] = searches[i];
				x[kept++] = x[i];
			}
		n_open = kept;
	}
}

static void
solve(const Curve *curve, Builder *builder, const Level *levels, int count, double *x)
{
	const Forecast *forecast = curve->forecast;
	double width = curve->body[1] - curve->body[0];
	double from = fmax(curve->body[0] - width, forecast->lower);
	double to = fmin(curve->body[1] + width, forecast->upper);
	Grid grid = {0};
	const Steps *steps;

	if (forecast->traits & TRAIT_DENSITY)
	{
		if (width > 1e-100 + 1e-9 * (fabs(from) + fabs(to)) &&
			read_grid(&grid, curve, builder, from, to))
			solve_on_grid(curve, &grid, levels, count, x);
		return;
	}
	steps = curve_steps(curve, builder, from, to, 5 * POINTS_FOR_A_LEVEL * count);
	for (int i = 0; steps != NULL && i < count; i++)
		x[i] = quantile_of_steps(steps, levels[i], steps == curve->steps);
}

static int
count_leaves(const Forecast *forecast)
{
	int count = forecast->n_children == 0;

	for (int i = 0; i < forecast->n_children; i++)
		count += count_leaves(&forecast->children[i]);
	return count;
}

/* An atom is the same by any method, so only there may the effort depend on the levels. */
void
curve_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	int worth = forecast->traits & TRAIT_DENSITY ? 4 : count;
	int64_t room = (int64_t) POINTS_FOR_A_LEVEL * worth * count_leaves(forecast);
	Builder builder = {.room = room < MOST_POINTS ? room : MOST_POINTS, .least_tail = LEAST_TAIL};
	Curve curve;

	if (curve_open(&curve, forecast, &builder))
		solve(&curve, &builder, levels, count, x);
	scratch_release(&builder.scratch);
}
