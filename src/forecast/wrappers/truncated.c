/* Y given that it lies within two bounds. They may be far out in a tail, or very close together. */
#include "forecast/curve/quantiles.h"
#include "forecast/interval.h"
#include "forecast/level.h"
#include "forecast/solve.h"
#include "forecast/wrappers/bounds.h"

/* Shares of the kept probability are off by the rounding of its logarithm: 1e-6 at this size. */
#define LEAST_LOG_KEPT (-1e10)

typedef struct Kept
{
	Cut from;
	Cut to;
	Wide total; /* the child's probability of [from, to] */
} Kept;

static Kept
kept_between(const Forecast *child, double lower, double upper)
{
	Kept kept = {cut_at(child, lower, WANT_DENSITY), cut_at(child, upper, WANT_DENSITY)};

	kept.total = kept.from.split.mass;
	if (lower < upper)
		kept.total = wide_add(wide_add(kept.total, kept.to.split.mass),
							  probability_between(child, &kept.from, &kept.to));
	return kept;
}

static Dist *
truncated_check(DistArg *args)
{
	Forecast child;
	Wide total;

	bounds_check(args);
	forecast_open(&child, args[0].dist);
	total = kept_between(&child, args[1].number, args[2].number).total;
	if (wide_is_zero(total))
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("The bounds are %s and %s, and its support is from %s to %s.",
							  number_text(args[1].number), number_text(args[2].number),
							  number_text(child.lower), number_text(child.upper)),
				  "To move the probability to the bounds instead, use dist_censored.",
				  "the forecast has no probability between lower and upper");
	if (wide_log(total) < LEAST_LOG_KEPT)
		fail_with(
			FAIL_OUT_OF_RANGE,
			format_text("The logarithm of the probability between them is %.3g.", wide_log(total)),
			"Check their units, or use dist_censored to move the probability to the bounds.",
			"lower and upper are too far out in the forecast's tail");
	return NULL;
}

static void
truncated_prepare(Forecast *forecast)
{
	const Forecast *child = forecast->children;
	Kept kept = kept_between(child, LOWER(forecast), UPPER(forecast));

	bounds_prepare(forecast);
	forecast->prepared = allocate_copy(&kept, sizeof kept);
	forecast->lattice = child->lattice;
	forecast->lower = support_from(child, LOWER(forecast));
	forecast->upper = fmax(forecast->lower, support_to(child, UPPER(forecast)));
}

/* If the child's density jumps at the upper bound, the value to the right has been cut off. */
static Wide
density_before(const Forecast *child, const Cut *at)
{
	double before = nextafter(at->x, -INFINITY);

	if (at->x >= child->upper || forecast_next_break(child, before) != at->x)
		return at->split.density;
	return cut_at(child, before, WANT_DENSITY).split.density;
}

/* The parts are measured apart from their total, so a kept share that doubles lose shows here. */
static void
require_resolved(const Split *split)
{
	if (fabs(wide_value(wide_add(wide_add(split->below, split->mass), split->above)) - 1) > 1e-3)
		fail_with(FAIL_OUT_OF_RANGE, NULL, "Widen the bounds, or use dist_censored.",
				  "the probability between lower and upper is too small to resolve");
}

static void
truncated_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	const Forecast *child = forecast->children;
	const Kept *kept = forecast->prepared;
	Cut at = {bounds_snap(forecast, x)};

	if (at.x < LOWER(forecast) || at.x > UPPER(forecast))
	{
		*(at.x < LOWER(forecast) ? &split->above : &split->below) = WIDE_ONE;
		return;
	}
	forecast_split(child, at.x, want, &at.split);
	split->mass = wide_divide(at.split.mass, kept->total);
	split->density =
		wide_divide(at.x == UPPER(forecast) && (want & WANT_DENSITY) ? density_before(child, &at)
																	 : at.split.density,
					kept->total);
	split->slope = at.split.slope;
	split->curvature = at.split.curvature;
	if ((want & WANT_TAILS) && at.x > LOWER(forecast))
		split->below = wide_divide(
			wide_add(kept->from.split.mass, probability_between(child, &kept->from, &at)),
			kept->total);
	if ((want & WANT_TAILS) && at.x < UPPER(forecast))
		split->above = wide_divide(
			wide_add(kept->to.split.mass, probability_between(child, &at, &kept->to)), kept->total);
	if (want & WANT_TAILS)
		require_resolved(split);
}

/* The child's quantile at that level is only a guess, unless this returns true. */
static bool
inner_level(const Forecast *forecast, Level level, Level *inner)
{
	const Kept *kept = forecast->prepared;
	Wide below = wide_multiply(level.below, kept->total);
	Wide above = wide_multiply(level.above, kept->total);

	*inner =
		(Level){wide_add(kept->from.split.below, below), wide_add(kept->to.split.above, above)};
	return !(forecast->children->traits & (TRAIT_ATOMS | TRAIT_JUMPS)) &&
		   wide_ratio(level_is_upper(level) ? above : below,
					  level_is_upper(*inner) ? inner->above : inner->below) > 1e-3;
}

static double
truncated_quantile(const Forecast *forecast, Level level)
{
	Level inner;
	bool is_exact = inner_level(forecast, level, &inner);
	double x = forecast_quantile(forecast->children, inner);

	return is_exact ? x : solve_quantile(forecast, level, x);
}

static void
truncated_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	Level inner[MAX_LEVELS];
	bool is_exact[MAX_LEVELS];

	if (forecast->children->traits & (TRAIT_ATOMS | TRAIT_JUMPS))
	{
		if (forecast->children->n_children > 0)
			curve_quantiles(forecast, levels, count, x);
		return;
	}
	if (count < 1)
		return;
	for (int i = 0; i < count; i++)
		is_exact[i] = inner_level(forecast, levels[i], &inner[i]);
	forecast_try_quantiles(forecast->children, inner, count, x);
	for (int i = 0; i < count; i++)
		x[i] = is_exact[i] ? x[i] : NAN;
}

/* Each part is a difference in the tail that the bound is in. */
static void
truncated_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Kept *kept = curve->forecast->prepared;
	double scale = 1 / wide_value(kept->total);
	double before = wide_value(kept->from.split.below);
	double onward = wide_value(wide_add(kept->from.split.mass, kept->from.split.above));
	double through = wide_value(wide_add(kept->to.split.below, kept->to.split.mass));
	double after = wide_value(kept->to.split.above);

	curve_read(curve->children, x, count, want_density, out);
	for (int i = 0; i < count; i++)
	{
		double below = before <= onward ? out->below[i] - before : onward - out->above[i];
		double above = after <= through ? out->above[i] - after : through - out->below[i];

		out->below[i] = below > 0 ? below * scale : 0;
		out->above[i] = above > 0 ? above * scale : 0;
		out->density[i] *= scale;
	}
}

/* A bound in a gap leaves a long thin tail, of which such a difference keeps no digits. */
static bool
cuts_in_a_gap(const Curve *child, const Cut *bound)
{
	double cut = fmin(wide_value(bound->split.below), wide_value(bound->split.above));

	return cut > 0 && (child->forecast->traits & TRAIT_DENSITY) &&
		   wide_is_zero(bound->split.mass) &&
		   wide_value(bound->split.density) * (child->body[1] - child->body[0]) < 1e-4 * cut;
}

static bool
truncated_curve(Curve *curve, Builder *builder)
{
	const Kept *kept = curve->forecast->prepared;
	double total = wide_value(kept->total);
	double cut_off = fmin(wide_value(kept->from.split.below), wide_value(kept->to.split.above));
	double least_tail = builder->least_tail;
	bool opened;

	/* Those differences would cancel for a narrow slice. */
	if (!(total > 1e-20 && total > 0.1 * cut_off))
		return false;
	builder->least_tail *= total;
	opened = bounds_curve(curve, builder);
	builder->least_tail = least_tail;
	curve->read = truncated_read;
	curve->has_ramp = true;

	/* At a score of z, a normal tail falls z times as fast as it does in the body. */
	curve->grain /= sqrt(1 + 2 * fabs(log(total)));
	return opened && !cuts_in_a_gap(curve->children, &kept->from) &&
		   !cuts_in_a_gap(curve->children, &kept->to);
}

const Family truncated_family = {
	.name = "truncated",
	.n_arguments = 3,
	.arguments = BOUNDED_ARGUMENTS,
	.check = truncated_check,
	.prepare = truncated_prepare,
	.split = truncated_split,
	.quantile = truncated_quantile,
	.next_break = bounds_next_break,
	.quantiles = truncated_quantiles,
	.curve = truncated_curve,
};
