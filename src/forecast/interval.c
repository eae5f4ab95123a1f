#include "forecast/interval.h"

#include "math/ordinal.h"
#include "math/slice.h"

/* Down to this share of its tail, a difference keeps twelve digits. */
#define NARROW 1e-4

/* So many breaks in a narrow interval are not worth visiting. */
#define MAX_PIECES 64

Cut
cut_at(const Forecast *forecast, double x, unsigned want)
{
	Cut cut = {x};

	forecast_split(forecast, x, want | WANT_TAILS, &cut.split);
	return cut;
}

static Wide
integrate_density(const Forecast *forecast, double from, double to)
{
	Wide sum = WIDE_ZERO;

	for (int i = 0; i < GAUSS_POINTS && (forecast->traits & TRAIT_DENSITY); i++)
	{
		Split split;

		forecast_split(forecast, from + (to - from) * gauss_nodes[i], WANT_DENSITY, &split);
		sum = wide_add(sum, wide_scale(split.density, gauss_weights[i]));
	}
	return wide_scale(sum, to - from);
}

/* Adds up the atoms and the pieces between them. */
static bool
sum_between(const Forecast *forecast, double from, double to, Wide *sum)
{
	*sum = WIDE_ZERO;
	for (int i = 0; i < MAX_PIECES; i++)
	{
		double end = fmin(forecast_next_break(forecast, from), to);
		Split split;

		*sum = wide_add(*sum, integrate_density(forecast, from, end));
		if (end == to)
			return true;
		forecast_split(forecast, end, 0, &split);
		*sum = wide_add(*sum, split.mass);
		from = end;
	}
	return false;
}

Wide
probability_between(const Forecast *forecast, const Cut *from, const Cut *to)
{
	Tails start = {wide_add(from->split.below, from->split.mass), from->split.above};
	Tails end = {to->split.below, wide_add(to->split.mass, to->split.above)};
	Wide difference = mass_between(start, end);
	Wide tail = enclosing_tail(start, end);
	Wide error = wide_scale(tail, 1024 * DBL_EPSILON * (1 + fabs(tail.exponent)));
	Wide sum;

	if (from->x >= to->x)
		return WIDE_ZERO;
	if (!wide_less(difference, wide_scale(tail, NARROW)) || !isfinite(to->x - from->x) ||
		!sum_between(forecast, from->x, to->x, &sum))
		return difference;

	/* A thin spike of density can slip between the nodes, but not past the difference. */
	if (wide_less(wide_add(sum, error), difference) || wide_less(wide_add(difference, error), sum))
		return difference;
	return sum;
}

/* The largest break below x, or minus infinity. */
static double
previous_break(const Forecast *forecast, double x)
{
	double low = -INFINITY; /* its next break is below x */
	double high = x;

	if (forecast_next_break(forecast, low) >= x)
		return forecast->lower < x ? forecast->lower : -INFINITY;
	for (;;)
	{
		double found = forecast_next_break(forecast, low);
		double middle = ordinal_middle(low, high);

		if (forecast_next_break(forecast, found) >= x || middle == low || middle == high)
			return found;
		*(forecast_next_break(forecast, middle) < x ? &low : &high) = middle;
	}
}

/* Half way along, the density may be too thin for its logarithm, so the tails are asked too. */
static bool
piece_has_probability(const Forecast *forecast, const Cut *end, double other_end)
{
	Cut middle = cut_at(forecast, 0.5 * end->x + 0.5 * other_end, WANT_DENSITY);
	const Split *at = &middle.split;

	return !wide_is_zero(at->density) ||
		   (wide_is_zero(at->below) && !wide_is_zero(end->split.below)) ||
		   (wide_is_zero(at->above) && !wide_is_zero(end->split.above));
}

/* Steps from break to break, until one is an atom or the piece beyond it has a density. */
static double
nearest_support(const Forecast *forecast, double x,
				double (*step)(const Forecast *forecast, double x))
{
	while (isfinite(x))
	{
		Cut at = cut_at(forecast, x, 0);
		double next;

		check_interrupts();

		/* Inside the support a tail is zero only by underflow, and so are the atoms all around. */
		if (!wide_is_zero(at.split.mass) || wide_is_zero(at.split.below) ||
			wide_is_zero(at.split.above))
			break;
		next = step(forecast, x);
		if (!isfinite(next) || piece_has_probability(forecast, &at, next))
			break;
		x = next;
	}
	return x;
}

double
support_from(const Forecast *forecast, double x)
{
	return x <= forecast->lower ? forecast->lower
								: nearest_support(forecast, x, forecast_next_break);
}

double
support_to(const Forecast *forecast, double x)
{
	return x >= forecast->upper ? forecast->upper : nearest_support(forecast, x, previous_break);
}
