/* Y clamped to two bounds, each of which takes all the probability beyond it. */
#include "forecast/wrappers/bounds.h"

static Dist *
censored_check(DistArg *args)
{
	bounds_check(args);
	return NULL;
}

static double
clamp(const Forecast *forecast, double x)
{
	return fmin(fmax(x, LOWER(forecast)), UPPER(forecast));
}

static bool
is_on_lattice(const Forecast *child, double bound)
{
	return isinf(bound) || fmod(bound, child->lattice) == 0;
}

static void
censored_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;

	bounds_prepare(forecast);
	forecast->lower = clamp(forecast, child->lower);
	forecast->upper = clamp(forecast, child->upper);
	if (forecast->lower == forecast->upper)
		forecast->traits = TRAIT_ATOMS;
	else if (forecast->lower > child->lower || forecast->upper < child->upper)
		forecast->traits |= TRAIT_ATOMS;
	if (child->lattice > 0 && is_on_lattice(child, LOWER(forecast)) &&
		is_on_lattice(child, UPPER(forecast)))
		forecast->lattice = child->lattice;
}

static void
censored_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	x = bounds_snap(forecast, x);
	if (x != clamp(forecast, x))
	{
		*(x < LOWER(forecast) ? &split->above : &split->below) = WIDE_ONE;
		return;
	}
	if (x == LOWER(forecast) || x == UPPER(forecast))
		want |= WANT_TAILS;
	forecast_split(forecast->children, x, want, split);
	if (x == LOWER(forecast))
	{
		split->mass = wide_add(split->mass, split->below);
		split->below = WIDE_ZERO;
	}
	if (x == UPPER(forecast))
	{
		split->mass = wide_add(split->mass, split->above);
		if (!wide_is_zero(split->mass))
			split->density = WIDE_ZERO;
		split->above = WIDE_ZERO;
	}
}

static double
censored_quantile(const Forecast *forecast, Level level)
{
	return clamp(forecast, forecast_quantile(forecast->children, level));
}

static void
censored_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	forecast_try_quantiles(forecast->children, levels, count, x);
	for (int i = 0; i < count; i++)
		x[i] = isnan(x[i]) ? NAN : clamp(forecast, x[i]);
}

/* Within the support it is the child, and curve_read sees to the rest. */
static void
censored_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	curve_read(curve->children, x, count, want_density, out);
}

static bool
censored_curve(Curve *curve, Builder *builder)
{
	curve->read = censored_read;
	return bounds_curve(curve, builder);
}

const Family censored_family = {
	.name = "censored",
	.n_arguments = 3,
	.arguments = BOUNDED_ARGUMENTS,
	.check = censored_check,
	.prepare = censored_prepare,
	.split = censored_split,
	.quantile = censored_quantile,
	.next_break = bounds_next_break,
	.quantiles = censored_quantiles,
	.curve = censored_curve,
};
