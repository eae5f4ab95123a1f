/* Cuts a stretch at the forecast's breaks, and halves what one rule cannot resolve. */
#include "forecast/integral/span.h"

/* For the estimate of one panel's error, which is pessimistic. */
#define TOLERANCE 4e-9

/* For a bound that is nearly reached, by up to a million stretches. */
#define ENDS_TOLERANCE 1e-12

/* A monotone function reaches the tolerance well before this, unless it is rounding noise. */
#define MAX_HALVINGS 300000

typedef void (*Adder)(Integral *integral, double from, double to, int depth);

/* Deeper panels are more numerous, and their errors add up. */
static double
tolerance_at(int depth)
{
	return TOLERANCE / (depth < 6 ? 1 << depth : 64);
}

/* The half nearer the median goes first: it has the larger share, which eases the other's task. */
static void
add_halves(Integral *integral, double from, double to, int depth, Adder add)
{
	double middle = 0.5 * from + 0.5 * to;

	if (integral->side == TAIL_UPPER)
		add(integral, from, middle, depth + 1);
	add(integral, middle, to, depth + 1);
	if (integral->side == TAIL_LOWER)
		add(integral, from, middle, depth + 1);
}

static void
add_smooth(Integral *integral, double from, double to, int depth)
{
	check_interrupts();
	if (panel_smooth(integral, rule_with(MAX_NODES), from, to, tolerance_at(depth)))
		return;
	if (++integral->halvings > MAX_HALVINGS)
		fail_with(FAIL_OUT_OF_RANGE,
				  format_text("Near %s, its CDF varies too finely for doubles.", number_text(from)),
				  NULL, "could not integrate the forecast");
	add_halves(integral, from, to, depth, add_smooth);
}

/* One of many pieces between breaks, and so probably a short one. */
static void
add_piece(Integral *integral, double from, double to)
{
	if (!(integral->forecast->traits & TRAIT_DENSITY))
		panel_by_ends(integral, from, to, INFINITY);
	else if (!panel_smooth(integral, rule_with(9), from, to, TOLERANCE / 64))
		add_smooth(integral, from, to, 3);
}

static bool
holds_many(double from, double to, double step)
{
	return 0.5 * to - 0.5 * from > 0.5 * MANY_BREAKS * step;
}

/* A cell is one gap between breaks or, where several grids interleave, their period. */
static bool
add_cells(Integral *integral, double from, double *to, double gap, int depth)
{
	double period = integral->forecast->period;

	return panel_cells(integral, from, to, gap, tolerance_at(depth + 2)) ||
		   (period > 1.001 * gap && holds_many(from, *to, period) &&
			panel_cells(integral, from, to, period, tolerance_at(depth + 2)));
}

static void
add_broken(Integral *integral, double from, double to, int depth)
{
	const Forecast *forecast = integral->forecast;
	double next = forecast_next_break(forecast, from);

	if (next >= to && (forecast->traits & TRAIT_DENSITY))
	{
		add_smooth(integral, from, to, depth);
		return;
	}
	while (next < to)
	{
		double after = forecast_next_break(forecast, next);
		double end = to;

		check_interrupts();
		if (holds_many(next, to, after - next))
		{
			if (panel_by_ends(integral, from, to, ENDS_TOLERANCE))
				return;
			if (!add_cells(integral, next, &end, after - next, depth))
			{
				/* With no pattern, the steps may still be too small to matter. */
				if (!panel_smooth(integral, rule_with(MAX_NODES), from, to,
								  tolerance_at(depth + 2)))
					add_halves(integral, from, to, depth, add_broken);
				return;
			}
			add_piece(integral, from, next);
			from = end;
			next = forecast_next_break(forecast, end);
			continue;
		}
		add_piece(integral, from, next);
		from = next;
		next = after;
	}
	if (from < to)
		add_piece(integral, from, to);
}

void
span_add(Integral *integral, double from, double to)
{
	if (from < to)
		add_broken(integral, from, to, 0);
}
