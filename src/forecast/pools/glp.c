/* The generalized linear pool: the weighted sum of the components' CDFs on the scale of a link. */
#include "forecast/interval.h"
#include "forecast/link.h"
#include "forecast/pools/pool.h"
#include "forecast/present.h"
#include "forecast/solve.h"

/* Where the last component starts, and where the first one ends. */
static void
common_support(const Forecast *forecast, double *lower, double *upper)
{
	*lower = -INFINITY;
	*upper = INFINITY;
	for (int i = 0; i < forecast->n_children; i++)
	{
		*lower = fmax(*lower, forecast->children[i].lower);
		*upper = fmin(*upper, forecast->children[i].upper);
	}
}

/* A two-sided link is undefined if one CDF is still 0 where another is already 1. */
static void
require_overlap(const DistArg *components, Link link)
{
	Forecast pool = {.children = allocate(components->count * sizeof(Forecast)),
					 .n_children = components->count};
	double lower;
	double upper;

	for (int i = 0; i < pool.n_children; i++)
		forecast_open(&pool.children[i], components->dists[i]);
	common_support(&pool, &lower, &upper);
	if (lower > upper)
		fail_link_undefined(link, upper);
	for (int i = 0; i < pool.n_children && lower == upper; i++)
	{
		Split split;

		forecast_split(&pool.children[i], lower, WANT_TAILS, &split);
		if (wide_is_zero(split.mass) && (wide_is_zero(split.below) || wide_is_zero(split.above)))
			fail_link_undefined(link, upper);
	}
	release(pool.children);
}

static Dist *
glp_check(DistArg *args)
{
	keep_present(&args[0], &args[1], link_normalizes(args[2].choice));
	require_each("weights", args[1].numbers, args[1].count, DOMAIN_POSITIVE);
	if (link_is_two_sided(args[2].choice) && args[0].count > 1)
		require_overlap(&args[0], args[2].choice);
	return NULL;
}

/* In a tail where h is infinite: ln F adds up, except that a probit is like its square root. */
static double
joint_tail_index(const Forecast *forecast, Tail tail)
{
	double sum = 0;

	for (int i = 0; i < forecast->n_children; i++)
	{
		double index = forecast->children[i].tail_index[tail];

		if (forecast->link == LINK_HARMONIC)
			sum = fmax(sum, index);
		else
			sum += WEIGHTS(forecast)[i] * (forecast->link == LINK_PROBIT ? sqrt(index) : index);
	}
	return forecast->link == LINK_PROBIT ? sum * sum : sum;
}

/*
 * Near an end of the support, the pool's tail is about the distance to this power: the weights of
 * the components that end there too without an atom, taking each to end as a straight line does.
 */
static double
order_at_end(const Forecast *forecast, double end)
{
	double order = 0;

	for (int i = 0; i < forecast->n_children; i++)
	{
		const Forecast *child = &forecast->children[i];
		Split split = {0};

		if (child->lower != end && child->upper != end)
			continue;
		if (child->traits & TRAIT_ATOMS)
			forecast_split(child, end, 0, &split);
		if (wide_is_zero(split.mass))
			order += WEIGHTS(forecast)[i];
	}
	return forecast->link == LINK_HARMONIC ? 1 : order;
}

static bool
is_steep_end(const Forecast *forecast, double end)
{
	return isfinite(end) && order_at_end(forecast, end) < 1 - 1e-9;
}

static void
glp_prepare(Forecast *forecast)
{
	bool two_sided = link_is_two_sided(forecast->link);
	double upper;

	tlp_prepare(forecast);
	if (forecast->link == LINK_LINEAR)
	{
		forecast->family = &tlp_family;
		return;
	}
	for (int i = 0; i < forecast->n_children && two_sided; i++)
		forecast->gain += WEIGHTS(forecast)[i];
	common_support(forecast, &forecast->lower, &upper);
	forecast->tail_index[TAIL_LOWER] = joint_tail_index(forecast, TAIL_LOWER);
	if (two_sided)
	{
		forecast->upper = upper;
		forecast->tail_index[TAIL_UPPER] = joint_tail_index(forecast, TAIL_UPPER);
	}
	if ((forecast->traits & TRAIT_DENSITY) &&
		(is_steep_end(forecast, forecast->lower) || (two_sided && is_steep_end(forecast, upper))))
		forecast->traits |= TRAIT_JUMPS;
}

/* The components' weighted sums, on the link's scale. */
typedef struct LinkSums
{
	Linked start; /* of P(Y < x) */
	Linked end;   /* of P(Y <= x) */
	Wide width;   /* between the two */
	Split speed;  /* its density is the derivative of `end` */
} LinkSums;

static void
add_component(const Forecast *forecast, int i, double x, unsigned want, LinkSums *sums)
{
	Link link = forecast->link;
	double weight = WEIGHTS(forecast)[i];
	Split part = cut_at(&forecast->children[i], x, want).split;
	Slice slice = slice_of_split(&part);
	Tails at = slice_end(slice);
	Linked end = link_apply(link, at);
	Linked start = wide_is_zero(part.mass) ? end : link_apply(link, slice_start(slice));
	double first = 0;
	double second = 0;

	link_add(&sums->start, weight, start);
	link_add(&sums->end, weight, end);
	sums->width = wide_add(sums->width, wide_scale(link_width(link, slice, start, end), weight));
	if (!(want & WANT_DENSITY) || wide_is_zero(part.density))
		return;
	if (want & WANT_SLOPES)
		link_bend(link, at, end, part.density, &first, &second);
	pool_add_density(&sums->speed,
					 wide_multiply(wide_scale(part.density, weight), link_steepness(link, at, end)),
					 part.slope + first, part.curvature + second + first * part.slope, want);
}

static void glp_split(const Forecast *forecast, double x, unsigned want, Split *split);

/* The limit from within, where the formula is infinity over infinity. */
static Wide
density_at_end(const Forecast *forecast, double end)
{
	double step = fmax(DBL_EPSILON * fabs(end), 1e-250);
	double inside = end == forecast->lower ? end + step : end - step;
	double order = order_at_end(forecast, end);
	Split split = {0};

	if (order > 1 + 1e-9 || inside <= forecast->lower || inside >= forecast->upper)
		return WIDE_ZERO;
	if (order < 1 - 1e-9)
		return wide_of(INFINITY);
	glp_split(forecast, inside, WANT_DENSITY, &split);
	return split.density;
}

static void
glp_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	Link link = forecast->link;
	LinkSums sums = {0};
	Tails end;
	double first;
	double second;

	for (int i = 0; i < forecast->n_children; i++)
		add_component(forecast, i, x, want, &sums);
	if (isnan(sums.start.z) || isnan(sums.end.z))
		fail_link_undefined(link, x);

	end = link_invert(link, sums.end);
	split->above = end.above;
	split->below = end.below;
	if (!wide_is_zero(sums.width))
	{
		split->below = link_invert(link, sums.start).below;
		split->mass = link_mass(link, sums.start, sums.end, sums.width);
	}
	if (wide_is_zero(sums.speed.density))
		return;
	if (wide_is_zero(end.below) || (wide_is_zero(end.above) && link_is_two_sided(link)))
	{
		if ((x == forecast->lower || x == forecast->upper) && sums.speed.density.factor == INFINITY)
			split->density = density_at_end(forecast, x);
		return;
	}
	split->density = wide_divide(sums.speed.density, link_steepness(link, end, sums.end));
	if (want & WANT_SLOPES)
	{
		link_bend(link, end, sums.end, split->density, &first, &second);
		split->slope = sums.speed.slope - first;
		split->curvature = sums.speed.curvature - second - first * split->slope;
	}
}

static double
glp_quantile(const Forecast *forecast, Level level)
{
	return solve_quantile(forecast, level, pool_guess(forecast, level));
}

const Family glp_family = {
	.name = "glp",
	.n_arguments = 3,
	.arguments = {POOL_ARGUMENTS, {"link", ARG_CHOICE, .choices = &link_choices}},
	.check = glp_check,
	.prepare = glp_prepare,
	.split = glp_split,
	.quantile = glp_quantile,
	.next_break = pool_next_break,
	.quantiles = pooled_quantiles,
	.curve = glp_curve,
};
