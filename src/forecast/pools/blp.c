/* The beta-transformed linear pool. */
#include "math/beta_interval.h"
#include "math/incomplete.h"
#include "forecast/level.h"
#include "forecast/pools/pool.h"
#include "forecast/solve.h"

#define ALPHA(forecast) ((forecast)->param[0])
#define BETA(forecast) ((forecast)->param[1])

/* A query asks for the same few levels of row after row, and inverting the transform is dear. */
#define KEPT_LEVELS 256

typedef struct KeptLevel
{
	double alpha;
	double beta;
	Level outer;
	Level inner;
} KeptLevel;

static void
blp_prepare(Forecast *forecast)
{
	tlp_prepare(forecast);
	if (ALPHA(forecast) == 1 && BETA(forecast) == 1)
		forecast->family = &tlp_family;
	forecast->gain = sqrt(fmin(ALPHA(forecast), BETA(forecast)));
	forecast->tail_index[TAIL_LOWER] *= ALPHA(forecast);
	forecast->tail_index[TAIL_UPPER] *= BETA(forecast);
	if ((forecast->traits & TRAIT_DENSITY) && ((ALPHA(forecast) < 1 && isfinite(forecast->lower)) ||
											   (BETA(forecast) < 1 && isfinite(forecast->upper))))
		forecast->traits |= TRAIT_JUMPS;
}

/* Adds the derivatives of (alpha - 1) ln F + (beta - 1) ln(1 - F). */
static void
add_slopes(const Forecast *forecast, const Split *linear, Split *split)
{
	double rise = wide_ratio(linear->density, linear->below);
	double fall = wide_ratio(linear->density, linear->above);
	double a = ALPHA(forecast) - 1;
	double b = BETA(forecast) - 1;

	split->slope = linear->slope + a * rise - b * fall;
	split->curvature =
		linear->curvature + a * rise * (linear->slope - rise) - b * fall * (linear->slope + fall);
}

static void
blp_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	Split linear = {0};
	Slice slice;

	tlp_split(forecast, x, want | WANT_TAILS, &linear);
	slice = slice_of_split(&linear);
	if (want & WANT_DENSITY)
		split->density = wide_multiply(
			linear.density, beta_density(slice_end(slice), ALPHA(forecast), BETA(forecast)));
	if ((want & WANT_SLOPES) && !wide_is_zero(split->density))
		add_slopes(forecast, &linear, split);
	if ((want & WANT_TAILS) || !wide_is_zero(slice.mass))
	{
		slice = beta_interval(slice, ALPHA(forecast), BETA(forecast));
		split->below = slice.below;
		split->mass = slice.mass;
		split->above = slice.above;
	}
}

static bool
is_same_wide(Wide a, Wide b)
{
	return a.factor == b.factor && a.exponent == b.exponent;
}

static Wide
wide_of_logged(Logged a)
{
	return isnormal(a.value) ? wide_of(a.value) : wide_exp(a.log);
}

/* The level at which the linear pool has the same quantile. */
static Level
linear_level(const Forecast *forecast, Level level)
{
	static KeptLevel table[KEPT_LEVELS];
	KeptLevel *kept = &table[(int) (fmin(wide_value(level.below), 1) * (KEPT_LEVELS - 1))];
	Shares inner;

	if (wide_is_zero(level.below) || wide_is_zero(level.above) ||
		(ALPHA(forecast) == BETA(forecast) && is_same_wide(level.below, level.above)))
		return level;
	if (kept->alpha != ALPHA(forecast) || kept->beta != BETA(forecast) ||
		!is_same_wide(kept->outer.below, level.below) ||
		!is_same_wide(kept->outer.above, level.above))
	{
		inner = beta_inverse(level_tails(level), ALPHA(forecast), BETA(forecast));
		*kept = (KeptLevel){ALPHA(forecast),
							BETA(forecast),
							level,
							{wide_of_logged(inner.x), wide_of_logged(inner.y)}};
	}
	return kept->inner;
}

/* At an atom or a flat stretch, the rounding of the inverse could carry the quantile across. */
static double
blp_quantile(const Forecast *forecast, Level level)
{
	Forecast linear = linear_part(forecast);
	double x = forecast_quantile(&linear, linear_level(forecast, level));

	if (forecast_next_break(forecast, forecast->lower) < forecast->upper ||
		(forecast->traits & TRAIT_ATOMS))
		return solve_quantile(forecast, level, x);
	return x;
}

static void
blp_quantiles(const Forecast *forecast, const Level *levels, int count, double *x)
{
	Forecast linear = linear_part(forecast);
	Level inner[MAX_LEVELS];

	for (int i = 0; i < count; i++)
		inner[i] = linear_level(forecast, levels[i]);
	if (forecast->n_children > 1 || (forecast->traits & (TRAIT_ATOMS | TRAIT_JUMPS)))
		pooled_quantiles(&linear, inner, count, x);
}

static void
blp_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	Readings linear;

	curve_read(curve->children, x, count, want_density, &linear);
	vectors->beta(out, linear.below, linear.above, count,
				  beta_fraction(ALPHA(forecast), BETA(forecast)));
	for (int i = 0; want_density && i < count; i++)
		out->density[i] =
			out->density[i] > 0
				? out->density[i] / (linear.below[i] * linear.above[i]) * linear.density[i]
				: 0;
}

/* A shape below 1 magnifies a thin tail, so the components must keep more of theirs. */
static bool
blp_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	double least_shape = fmin(fmin(ALPHA(forecast), BETA(forecast)), 1);
	double least_tail = builder->least_tail;
	Forecast *linear = take_memory(builder, sizeof(Forecast));
	Curve *inner = take_memory(builder, sizeof(Curve));
	bool opened;

	*linear = linear_part(forecast);
	builder->least_tail = pow(least_tail, 1 / least_shape);
	builder->cuts_tails |= least_shape < 1;
	opened = builder->least_tail > 1e-280 &&
			 beta_fraction(ALPHA(forecast), BETA(forecast)) != NULL &&
			 curve_open(inner, linear, builder);
	builder->least_tail = least_tail;
	if (!opened)
		return false;
	*curve = (Curve){forecast,
					 blp_read,
					 .body = {inner->body[0], inner->body[1]},
					 .grain = inner->grain,
					 .offset = inner->offset,
					 .has_ramp = inner->has_ramp,
					 .children = inner,
					 .n_children = 1};
	sharpen_grain(curve, fmax(1 / least_shape, fmax(ALPHA(forecast), BETA(forecast))));
	return true;
}

const Family blp_family = {
	.name = "blp",
	.n_arguments = 4,
	.arguments = {POOL_ARGUMENTS,
				  {"alpha", ARG_NUMBER, DOMAIN_POSITIVE},
				  {"beta", ARG_NUMBER, DOMAIN_POSITIVE}},
	.check = tlp_check,
	.prepare = blp_prepare,
	.split = blp_split,
	.quantile = blp_quantile,
	.next_break = pool_next_break,
	.quantiles = blp_quantiles,
	.curve = blp_curve,
};
