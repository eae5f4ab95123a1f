/* shift + scale (Y - pivot). The pivot is zero, except where an SLP stretches a component. */
#include "forecast/leaf.h"
#include "forecast/solve.h"
#include "forecast/integral/crps.h"

#define SHIFT(forecast) ((forecast)->param[0])
#define SCALE(forecast) ((forecast)->param[1])
#define PIVOT(forecast) ((forecast)->param[2])

static double
outward(const Forecast *forecast, double u)
{
	return unstandardize(u - PIVOT(forecast), SHIFT(forecast), SCALE(forecast));
}

/*
 * The way back rounds, so it would miss the child's atoms and land on the wrong side of its kinks.
 * So a lone break near the result is compared with x on the outer scale, and is taken for x if only
 * rounding separates them. Sets `next` to the child's next break, or to NaN if that was not met:
 * every further search would multiply the work at each level of nesting.
 */
static double
inward_with_break(const Forecast *forecast, double x, double *next)
{
	double offset = standardize(x, SHIFT(forecast), SCALE(forecast));
	double u = PIVOT(forecast) + offset;
	double slack = 2 * DBL_EPSILON * (fabs(x) / SCALE(forecast) + fabs(offset));
	double reach = 2 * slack + 2 * DBL_EPSILON * fabs(u);
	double near;
	double gap;

	*next = NAN;
	if (!(forecast->traits & (TRAIT_ATOMS | TRAIT_JUMPS)) || !isfinite(u - reach))
		return u;
	*next = near = forecast_next_break(forecast->children, u - reach);
	if (near > u + reach)
		return u;
	*next = forecast_next_break(forecast->children, near);
	if (*next <= u + reach)
	{
		*next = near > u ? near : *next > u ? *next : NAN;
		return u;
	}

	gap = x - outward(forecast, near);
	if (fabs(gap) <= slack * SCALE(forecast))
		return near;
	if (gap > 0)
		return fmax(u, nextafter(near, INFINITY));
	*next = near;
	return fmin(u, nextafter(near, -INFINITY));
}

static double
inward(const Forecast *forecast, double x)
{
	double next;

	return inward_with_break(forecast, x, &next);
}

static void
affine_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;
	double step = child->lattice * SCALE(forecast);

	forecast->traits = child->traits;
	forecast->period = child->period * SCALE(forecast);
	forecast->lower = outward(forecast, child->lower);
	forecast->upper = outward(forecast, child->upper);
	forecast->tail_index[TAIL_LOWER] = child->tail_index[TAIL_LOWER];
	forecast->tail_index[TAIL_UPPER] = child->tail_index[TAIL_UPPER];
	if (isnormal(step) && fmod(outward(forecast, 0), step) == 0)
		forecast->lattice = step;
}

/* A strict child will not take a point beside its atom for it, so the atom is looked up. */
static double
strictly_inward(const Forecast *forecast, double x)
{
	const Forecast *child = forecast->children;
	double u = inward(forecast, x);
	double atom;

	if (!(child->period > 0) || !isfinite(u - child->period))
		return u;
	atom = forecast_next_break(child, u - NEAR_ATOM * child->period);
	return outward(forecast, atom) == x ? atom : u;
}

static void
affine_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double u = want & WANT_STRICT ? strictly_inward(forecast, x) : inward(forecast, x);

	forecast_split(forecast->children, u, want, split);
	split->density = per_unit(split->density, SCALE(forecast));
	split->slope /= SCALE(forecast);
	split->curvature = split->curvature / SCALE(forecast) / SCALE(forecast);
}

static void
affine_weigh(const Forecast *forecast, double x, double share, Balance *balance)
{
	Wide rising = balance->rising_density;
	Wide sinking = balance->sinking_density;

	balance->rising_density = balance->sinking_density = WIDE_ZERO;
	balance_add(balance, forecast->children, inward(forecast, x), share);
	balance->rising_density = wide_add(rising, per_unit(balance->rising_density, SCALE(forecast)));
	balance->sinking_density =
		wide_add(sinking, per_unit(balance->sinking_density, SCALE(forecast)));
}

static double
affine_quantile(const Forecast *forecast, Level level)
{
	return outward(forecast, forecast_quantile(forecast->children, level));
}

static bool
affine_moments(const Forecast *forecast, Moments *moments)
{
	Moments inner = forecast_moments(forecast->children);

	*moments = (Moments){outward(forecast, inner.mean),
						 inner.variance * SCALE(forecast) * SCALE(forecast)};

	/* The child's mean may be beyond a double where this one is not. */
	return !isinf(inner.mean) || SCALE(forecast) >= 1;
}

static bool
affine_crps(const Forecast *forecast, double y, double *crps)
{
	double u = inward(forecast, y);

	*crps = isfinite(u) ? SCALE(forecast) * forecast_crps(forecast->children, u) : INFINITY;
	return isfinite(*crps);
}

/* Breaks that are closer together than the doubles here merge into the next double. */
static double
affine_next_break(const Forecast *forecast, double x)
{
	double next;
	double u = inward_with_break(forecast, x, &next);

	next = outward(forecast, isnan(next) ? forecast_next_break(forecast->children, u) : next);
	return next > x ? next : nextafter(x, INFINITY);
}

static void
affine_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	forecast_try_quantiles(forecast->children, levels, count, x);
	for (int i = 0; i < count; i++)
		x[i] = outward(forecast, x[i]);
}

static void
move_outward(const Forecast *forecast, Breaks *list, int first)
{
	for (int i = first; i < list->count; i++)
		list->at[i].x = outward(forecast, list->at[i].x);
}

static bool
affine_atoms(const Forecast *forecast, Builder *builder, double share, Breaks *list)
{
	int first = list->count;

	if (!add_atoms(forecast->children, builder, share, list))
		return false;
	move_outward(forecast, list, first);
	return true;
}

static void
affine_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double u[MAX_READINGS];

	if (count < 1)
		return;
	for (int i = 0; i < count; i++)
		u[i] = PIVOT(forecast) + (x[i] - SHIFT(forecast)) / SCALE(forecast);
	curve_read(curve->children, u, count, want_density, out);
	for (int i = 0; want_density && i < count; i++)
		out->density[i] /= SCALE(forecast);
}

static bool
affine_breaks(const Curve *curve, Builder *builder, double from, double to, Breaks *list)
{
	const Forecast *forecast = curve->forecast;
	double start = PIVOT(forecast) + (from - SHIFT(forecast)) / SCALE(forecast);
	double end = PIVOT(forecast) + (to - SHIFT(forecast)) / SCALE(forecast);
	double slack = 1e-9 * (fabs(start) + fabs(end));
	int first = list->count;

	if (!curve_add_breaks(curve->children, builder, start - slack, end + slack, list))
		return false;
	move_outward(forecast, list, first);
	return true;
}

/* The way back rounds: it would miss an atom, and lose digits to a child that is far from zero. */
static bool
affine_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	if ((builder->exact_points && (forecast->traits & TRAIT_ATOMS)) ||
		!(SCALE(forecast) > 1e-20 && SCALE(forecast) < 1e20) ||
		!curve_open_children(curve, builder) ||
		fabs(curve->body[0]) > 1e4 * (curve->body[1] - curve->body[0]))
		return false;
	curve->read = affine_read;
	curve->add_breaks = affine_breaks;
	curve->grain *= SCALE(forecast);
	if (forecast->traits & TRAIT_ATOMS)
		curve->offset =
			fabs(SHIFT(forecast)) + SCALE(forecast) * (fabs(PIVOT(forecast)) + curve->offset);
	for (int end = 0; end < 2; end++)
		curve->body[end] = outward(forecast, curve->body[end]);
	return true;
}

const Family affine_family = {
	.name = "affine",
	.n_arguments = 3,
	.arguments = {{"d", ARG_DIST},
				  {"shift", ARG_NUMBER, DOMAIN_FINITE},
				  {"scale", ARG_NUMBER, DOMAIN_POSITIVE}},
	.prepare = affine_prepare,
	.split = affine_split,
	.quantile = affine_quantile,
	.moments = affine_moments,
	.crps = affine_crps,
	.next_break = affine_next_break,
	.weigh = affine_weigh,
	.quantiles = affine_quantiles,
	.curve = affine_curve,
	.atoms = affine_atoms,
};
