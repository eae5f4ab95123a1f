#include "forecast/wrappers/bounds.h"

void
bounds_check(DistArg *args)
{
	double lower = args[1].given ? args[1].number : -INFINITY;
	double upper = args[2].given ? args[2].number : INFINITY;

	if (lower > upper || lower == INFINITY || upper == -INFINITY)
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("They are %s and %s.", number_text(lower), number_text(upper)), NULL,
				  lower > upper ? "lower must not be above upper"
								: "lower and upper must have a finite value between them");
	args[1] = NUMBER_ARG(lower);
	args[2] = NUMBER_ARG(upper);
}

void
bounds_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;

	forecast->traits = child->traits;
	forecast->period = child->period;
	if (LOWER(forecast) == -INFINITY)
		forecast->tail_index[TAIL_LOWER] = child->tail_index[TAIL_LOWER];
	if (UPPER(forecast) == INFINITY)
		forecast->tail_index[TAIL_UPPER] = child->tail_index[TAIL_UPPER];
	if ((child->traits & TRAIT_DENSITY) &&
		(LOWER(forecast) > child->lower || UPPER(forecast) < child->upper))
		forecast->traits |= TRAIT_JUMPS;
}

static bool
is_same_atom(const Forecast *child, double x, double bound)
{
	Split at_x;
	Split at_bound;

	if (x == bound || !(fabs(x - bound) < 1e-6 * fabs(x)))
		return false;
	forecast_split(child, x, WANT_TAILS, &at_x);
	forecast_split(child, bound, WANT_TAILS, &at_bound);
	if (wide_is_zero(at_x.mass) || wide_is_zero(at_bound.mass))
		return false;

	/* The first and last atoms are breaks even from points that are taken for them. */
	return forecast_next_break(child, x) == forecast_next_break(child, bound) ||
		   (wide_is_zero(at_x.below) && wide_is_zero(at_bound.below)) ||
		   (wide_is_zero(at_x.above) && wide_is_zero(at_bound.above));
}

double
bounds_snap(const Forecast *forecast, double x)
{
	const Forecast *child = forecast->children;

	if (child->n_children == 0 || !(child->traits & TRAIT_ATOMS))
		return x;
	if (is_same_atom(child, x, LOWER(forecast)))
		return LOWER(forecast);
	return is_same_atom(child, x, UPPER(forecast)) ? UPPER(forecast) : x;
}

double
bounds_next_break(const Forecast *forecast, double x)
{
	return forecast_next_break(forecast->children, x);
}

bool
bounds_curve(Curve *curve, Builder *builder)
{
	double half;

	if (!curve_open_children(curve, builder))
		return false;
	half = (curve->body[1] - curve->body[0]) / 2;
	curve->body[0] = fmin(curve->body[0], curve->forecast->upper - half);
	curve->body[1] = fmax(curve->body[1], curve->forecast->lower + half);
	return true;
}
