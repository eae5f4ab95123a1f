/* The walk from the median out to either end, in stretches that grow as they go. */
#include "forecast/integral/integral.h"

#include "forecast/family.h"
#include "forecast/integral/span.h"

/* A power of the distance is smooth enough for one panel over this ratio. */
#define GROWTH 6

/* What one leap may drop, relative to the sum. A heavy tail takes many, each dropping as much. */
#define NEGLIGIBLE 5e-10L
#define NEGLIGIBLE_IF_HEAVY 1e-11L

static double
within_doubles(long double x)
{
	return (double) (x > DBL_MAX ? DBL_MAX : x < -DBL_MAX ? -DBL_MAX : x);
}

static double
total_gain(const Forecast *forecast)
{
	double inner = 1;

	for (int i = 0; i < forecast->n_children; i++)
		inner = fmax(inner, total_gain(&forecast->children[i]));
	return forecast->gain > 1 ? inner * forecast->gain : inner;
}

/* A light tail is all but covered by one stretch. A heavy one starts with a shorter one. */
void
integral_start(Integral *integral, const Forecast *forecast)
{
	double levels[] = {isinf(forecast->tail_index[TAIL_LOWER]) ? 1e-12 : 0.01, 0.5,
					   isinf(forecast->tail_index[TAIL_UPPER]) ? 1 - 1e-12 : 0.99};
	double quantiles[COUNT_OF(levels)];

	forecast_quantiles(forecast, levels, COUNT_OF(levels), quantiles);
	*integral = (Integral){forecast,
						   within_doubles(quantiles[1]),
						   {within_doubles(quantiles[0]), within_doubles(quantiles[2])},
						   DBL_EPSILON * total_gain(forecast)};
}

/* How far out it is safe to leap from this distance, since the tail only falls. */
static long double
negligible_to(const Integral *integral, long double distance, long double tail)
{
	bool heavy = isfinite(integral->forecast->tail_index[integral->side]);
	long double share = heavy ? NEGLIGIBLE_IF_HEAVY : NEGLIGIBLE;
	long double reach = INFINITY;

	for (int k = 0; k < INTEGRANDS; k++)
	{
		long double room = share * known_size(integral, k) / tail;

		if (integral->wanted[k])
			reach = fminl(reach, k == INTEGRAND_TAIL     ? distance + room
								 : k == INTEGRAND_SQUARE ? distance + room / tail
														 : sqrtl(distance * distance + room));
	}
	return reach;
}

/* Beyond the last double, a tail that falls like a power may still hold a share of the integral. */
static void
add_remainder(Integral *integral, long double distance, long double tail)
{
	double index = integral->forecast->tail_index[integral->side];
	long double area = tail * distance;
	long double parts[INTEGRANDS] = {area / (index - 1), area * tail / (2 * index - 1),
									 2 * area * distance / (index - 2)};

	for (int k = 0; k < INTEGRANDS; k++)
	{
		if (integral->wanted[k])
			integral->sum[k] += parts[k];
	}
}

/* Where a tail that starts as `tail` has lost most of that. */
static double
further_quantile(const Integral *integral, Wide tail)
{
	Tails tails = tails_from_below(wide_scale(tail, 1e-3));

	if (integral->side == TAIL_UPPER)
		tails = tails_swapped(tails);
	return within_doubles(forecast_quantile(integral->forecast, (Level){tails.below, tails.above}));
}

/* Works in terms of sign * x, which grows outwards on both sides. */
static void
walk_out(Integral *integral, double sign, double at, double end)
{
	double last = fmin(end, DBL_MAX);
	double next = sign * integral->body[integral->side];

	for (;;)
	{
		long double distance;
		long double leap;
		Wide tail;

		if (next > at)
		{
			next = fmin(next, last);
			span_add(integral, sign > 0 ? at : -next, sign > 0 ? next : -at);
			at = next;
		}
		if (at >= end)
			return;
		tail = tail_at(integral, sign * at, sign > 0);
		distance = distance_of(integral, sign * at);
		if (long_value(tail) == 0)
			return;
		if (at >= last)
		{
			add_remainder(integral, distance, long_value(tail));
			return;
		}

		check_interrupts();
		leap = negligible_to(integral, distance, long_value(tail));
		if (distance > 0 && leap > 1.5L * distance)
			at = next = fmax(fmin(within_doubles(sign * integral->median + leap), last),
							 nextafter(at, INFINITY));
		else if (distance > 0)
			next = within_doubles(sign * integral->median + GROWTH * distance);
		else
			next = fmax(sign * further_quantile(integral, tail), nextafter(at, INFINITY));
	}
}

void
integral_add(Integral *integral, Tail side, double from, double to)
{
	integral->side = side;
	from = fmax(from, side == TAIL_UPPER ? integral->median : integral->forecast->lower);
	to = fmin(to, side == TAIL_LOWER ? integral->median : integral->forecast->upper);
	if (from >= to)
		return;
	if (side == TAIL_UPPER)
		walk_out(integral, 1, from, to);
	else
		walk_out(integral, -1, -to, -from);
}
