#include "plot/shape.h"

#include <float.h>

#include "base/sort.h"

/*
 * The density is sampled on an even grid, on both sides of each break, and at evenly spaced
 * levels. The last find any spike or atom with more than 1/N_LEVELS of the probability.
 */
#define N_GRID 400
#define N_LEVELS 101
#define MAX_BREAKS 1000

/* Beyond this, only those that stand out are drawn singly and the rest are binned. */
#define MAX_MASSES 120
#define OUTSTANDING_MASS 0.02

/* Masses on a lattice are exact, so narrow bins show a smooth curve; a sample needs wide ones. */
#define LATTICE_BINS 240
#define SAMPLE_BINS 40

#define FAR_TAIL 0.0005

/* A peak this many times higher than the bulk of its density is cut off. */
#define TALLEST_PEAK 5

static double
finite_quantile(const Forecast *forecast, double level)
{
	return fmax(-DBL_MAX, fmin(DBL_MAX, forecast_quantile(forecast, level_of(level))));
}

/* An end of the extent: the far tail, unless that is out of proportion to the body. */
static double
extent_end(const Forecast *forecast, Tail tail)
{
	bool heavy = forecast->tail_index[tail] < 2;
	double inner = heavy ? 0.2 : forecast->traits & TRAIT_ATOMS ? 0.01 : 0.05;
	double reach = heavy ? 3 : 0.6;
	Range body = {finite_quantile(forecast, inner), finite_quantile(forecast, 1 - inner)};
	double far = finite_quantile(forecast, tail == TAIL_LOWER ? FAR_TAIL : 1 - FAR_TAIL);
	double bound = tail == TAIL_LOWER ? forecast->lower : forecast->upper;
	double fence = range_at(body, tail == TAIL_LOWER ? -reach : 1 + reach);
	double sign = tail == TAIL_LOWER ? -1 : 1;

	if (body.lower == body.upper)
		return fabs(bound - far) <= forecast->lattice ? bound : far;
	if (sign * bound <= sign * fence)
		return bound;
	return sign * far <= sign * fence ? far : fence;
}

Range
shape_extent(const Forecast *forecast)
{
	Range extent = EMPTY_RANGE;

	range_include(&extent, extent_end(forecast, TAIL_LOWER));
	range_include(&extent, extent_end(forecast, TAIL_UPPER));
	return extent;
}

/* Returns their number, which is MAX_BREAKS if there may be more. */
static int
find_breaks(const Forecast *forecast, Range range, double *breaks)
{
	double x = nextafter(range.lower, -INFINITY);
	int count = 0;

	while (count < MAX_BREAKS && (x = forecast_next_break(forecast, x)) <= range.upper)
	{
		check_interrupts();
		breaks[count++] = x;
	}
	return count;
}

/* The point masses of at least `least` among places in the view, which are in order. */
static void
find_masses(Shape *shape, const Forecast *forecast, Range view, const double *places, int count,
			double least)
{
	release(shape->masses);
	shape->masses = allocate(sizeof(Point) * (count + 1));
	shape->n_masses = 0;
	for (int i = 0; i < count; i++)
	{
		Split split;

		if (places[i] < view.lower || places[i] > view.upper ||
			(i > 0 && places[i] == places[i - 1]))
			continue;
		check_interrupts();
		forecast_split(forecast, places[i], 0, &split);
		if (wide_value(split.mass) >= least)
			shape->masses[shape->n_masses++] = (Point){places[i], wide_value(split.mass)};
	}
}

static double
density_at(const Forecast *forecast, double x)
{
	Split split;

	check_interrupts();
	forecast_split(forecast, x, WANT_DENSITY, &split);
	return fmin(wide_value(split.density), DBL_MAX);
}

static void
add_point(Shape *shape, double x, double y)
{
	shape->curve[shape->n_curve++] = (Point){x, y};
	shape->peak = fmax(shape->peak, y);
}

/* The density that a quarter of the continuous probability exceeds; zero if no level hits that. */
static double
bulk_density(const Forecast *forecast, const double *quantiles)
{
	double densities[N_LEVELS];
	int count = 0;

	for (int i = 0; i < N_LEVELS; i++)
		if (i == 0 || quantiles[i] != quantiles[i - 1])
			densities[count++] = density_at(forecast, quantiles[i]);
	sort_numbers(densities, count);
	return densities[3 * count / 4];
}

static void
trace_density(Shape *shape, const Forecast *forecast, Range extent, Range view,
			  const double *quantiles, const double *breaks, int n_breaks)
{
	double *places = allocate(sizeof(double) * (2 * (N_GRID + 1) + N_LEVELS + 2 * n_breaks));
	double bulk = bulk_density(forecast, quantiles);
	int count = 0;

	for (int i = 0; i <= N_GRID; i++)
	{
		places[count++] = range_at(view, (double) i / N_GRID);
		if (range_part(extent, 0.5) < range_part(view, 0.1) && i % 4 == 0)
			places[count++] = range_at(extent, (double) i / N_GRID);
	}
	for (int i = 0; i < N_LEVELS; i++)
		places[count++] = quantiles[i];
	for (int i = 0; i < n_breaks; i++)
	{
		places[count++] = nextafter(breaks[i], -INFINITY);
		places[count++] = nextafter(breaks[i], INFINITY);
	}
	sort_numbers(places, count);

	shape->curve = allocate(sizeof(Point) * count);
	for (int i = 0; i < count; i++)
		if (places[i] >= view.lower && places[i] <= view.upper)
			add_point(shape, places[i], density_at(forecast, places[i]));
	shape->height = bulk > 0 && shape->peak / TALLEST_PEAK > bulk ? 2 * bulk : shape->peak;
	release(places);
}

/* The mean density in (lower, upper], without the masses that are drawn singly. */
static double
bin_density(const Shape *shape, const Forecast *forecast, Range bin)
{
	double probability = forecast_cdf(forecast, bin.upper) - forecast_cdf(forecast, bin.lower);

	check_interrupts();
	for (int i = 0; i < shape->n_masses; i++)
		if (shape->masses[i].x > bin.lower && shape->masses[i].x <= bin.upper)
			probability -= shape->masses[i].y;
	return fmin(fmax(probability, 0) / 2 / range_part(bin, 0.5), DBL_MAX);
}

/* Edges fall halfway between lattice points, or bins would hold unequal numbers of them. */
static double
bin_edge(const Forecast *forecast, Range extent, int edge, int bins)
{
	double x = range_at(extent, (double) edge / bins);
	double unit = forecast->lattice;

	if (unit > 0 && fabs(x / unit) < 1 / DBL_EPSILON)
		return (round(x / unit) + (edge == bins ? 0.5 : -0.5)) * unit;
	return edge == 0 ? fmax(nextafter(x, -INFINITY), -DBL_MAX) : x;
}

static void
trace_bins(Shape *shape, const Forecast *forecast, Range extent)
{
	bool smooth = forecast->lattice > 0;
	int bins = smooth ? LATTICE_BINS : SAMPLE_BINS;

	shape->binned = true;
	shape->curve = allocate(sizeof(Point) * (2 * bins + 2));
	if (!smooth)
		add_point(shape, extent.lower, 0);
	for (int i = 0; i < bins; i++)
	{
		Range bin = {bin_edge(forecast, extent, i, bins), bin_edge(forecast, extent, i + 1, bins)};
		double density;

		if (!(range_part(bin, 0.5) > 0))
			continue;
		density = bin_density(shape, forecast, bin);
		add_point(shape, smooth ? range_at(bin, 0.5) : bin.lower, density);
		if (!smooth)
			add_point(shape, bin.upper, density);
	}
	if (!smooth)
		add_point(shape, extent.upper, 0);
	shape->height = shape->peak;
}

static double
probability_outside(const Forecast *forecast, Range view)
{
	Split split;

	forecast_split(forecast, view.lower, WANT_TAILS, &split);
	return wide_value(split.below) + forecast_survival(forecast, view.upper);
}

Shape
shape_trace(const Forecast *forecast, Range extent, Range view)
{
	Shape shape = {.outside = probability_outside(forecast, view)};
	double *breaks = allocate(sizeof(double) * MAX_BREAKS);
	int n_breaks = find_breaks(forecast, view, breaks);
	double quantiles[N_LEVELS];
	bool crowded = false;

	/* A narrow forecast in a wide view has countless breaks, but few where it matters. */
	if (n_breaks == MAX_BREAKS)
		n_breaks = find_breaks(forecast, extent, breaks);
	for (int i = 0; i < N_LEVELS; i++)
		quantiles[i] = finite_quantile(forecast, (i + 0.5) / N_LEVELS);

	if (forecast->traits & TRAIT_ATOMS)
	{
		find_masses(&shape, forecast, view, breaks, n_breaks, FAR_TAIL / 10);
		crowded = shape.n_masses > MAX_MASSES || n_breaks == MAX_BREAKS;
	}
	if (crowded)
	{
		find_masses(&shape, forecast, view, quantiles, N_LEVELS, OUTSTANDING_MASS);
		trace_bins(&shape, forecast, extent);
	}
	else if (forecast->traits & TRAIT_DENSITY)
		trace_density(&shape, forecast, extent, view, quantiles, breaks,
					  n_breaks == MAX_BREAKS ? 0 : n_breaks);
	release(breaks);
	return shape;
}
