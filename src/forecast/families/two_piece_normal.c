/*
 * Halves of two normal distributions, joined at the mode so that the density is continuous. One
 * zero scale leaves a half-normal distribution, and two a point.
 */
#include "forecast/leaf.h"

#define MODE(forecast) ((forecast)->param[0])
#define LEFT(forecast) ((forecast)->param[1])
#define RIGHT(forecast) ((forecast)->param[2])

/* One half, seen from the mode, so that the same code serves both. */
typedef struct Half
{
	double direction; /* -1 for the left one */
	double scale;
	Wide share; /* of the probability */
	Wide other_share;
} Half;

static Wide
scale_sum(const Forecast *forecast)
{
	return wide_add(wide_of(LEFT(forecast)), wide_of(RIGHT(forecast)));
}

static Half
half_of(const Forecast *forecast, bool left)
{
	Wide left_share = wide_divide(wide_of(LEFT(forecast)), scale_sum(forecast));
	Wide right_share = wide_divide(wide_of(RIGHT(forecast)), scale_sum(forecast));

	return left ? (Half){-1, LEFT(forecast), left_share, right_share}
				: (Half){1, RIGHT(forecast), right_share, left_share};
}

static Dist *
two_piece_normal_check(DistArg *args)
{
	return args[2].number == 0 ? point_if_no_scale(args) : NULL;
}

static void
two_piece_normal_prepare(Forecast *forecast)
{
	if (LEFT(forecast) == 0)
		forecast->lower = MODE(forecast);
	if (RIGHT(forecast) == 0)
		forecast->upper = MODE(forecast);
	if (LEFT(forecast) == 0 || RIGHT(forecast) == 0)
		forecast->traits |= TRAIT_JUMPS;
}

static void
two_piece_normal_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	Half half = half_of(forecast, x < MODE(forecast) || RIGHT(forecast) == 0);
	double z = fabs(standardize(x, MODE(forecast), half.scale));

	if (want & WANT_TAILS)
	{
		Tails tails = {wide_add(half.other_share, wide_scale(half.share, erf(z * M_SQRT1_2))),
					   wide_multiply(wide_scale(half.share, 2), normal_tails(z).above)};

		set_tails(split, half.direction > 0 ? tails : tails_swapped(tails));
	}
	if (want & WANT_DENSITY)
		split->density = wide_divide(wide_make(2, normal_log_density(z)), scale_sum(forecast));
	if (want & WANT_SLOPES)
	{
		split->slope = -half.direction * z / half.scale;
		split->curvature = -1 / half.scale / half.scale;
	}
}

static double
two_piece_normal_quantile(const Forecast *forecast, Level level)
{
	Half left = half_of(forecast, true);
	bool on_left = level_is_upper(level) ? wide_less(left.other_share, level.above)
										 : wide_less(level.below, left.share);
	Half half = half_of(forecast, on_left);
	Wide outer = wide_divide(on_left ? level.below : level.above, half.share);
	Wide near_side = on_left ? level.above : level.below;
	double inner = wide_value(near_side) < 0.5
					   ? wide_ratio(wide_subtract(near_side, half.other_share), half.share)
					   : 1 - wide_value(outer);
	double z;

	/* Close to the mode of a lopsided forecast the digits are in `inner`: invert erf by series. */
	if (inner < 1e-3)
		z = sqrt(M_PI_2) * inner * (1 + M_PI / 12 * inner * inner);
	else
		z = -normal_inverse(tails_from_below(wide_scale(outer, 0.5)));
	return unstandardize(half.direction * z, MODE(forecast), half.scale);
}

static bool
two_piece_normal_moments(const Forecast *forecast, Moments *moments)
{
	double lean = RIGHT(forecast) - LEFT(forecast);

	*moments = (Moments){MODE(forecast) + sqrt(M_2_PI) * lean,
						 (1 - M_2_PI) * long_square(lean) +
							 (long double) LEFT(forecast) * RIGHT(forecast)};
	return true;
}

/* Gneiting and Thorarinsdottir's formula, in shares so that no cube of a scale can overflow. */
static bool
two_piece_normal_crps(const Forecast *forecast, double y, double *crps)
{
	Half half = half_of(forecast, y < MODE(forecast));
	double other_scale = half.direction < 0 ? RIGHT(forecast) : LEFT(forecast);
	double own = wide_value(half.share);
	double other = wide_value(half.other_share);
	double z = fabs(standardize(y, MODE(forecast), half.scale));
	double beyond = isfinite(z) ? exp(normal_log_density(z)) - z * normal_cdf(-z) : 0;

	*crps = fabs(y - MODE(forecast)) + half.scale * (own * (4 * beyond - M_2_SQRTPI * own)) +
			other_scale * (M_2_SQRTPI * (M_SQRT2 * (other - own) - other * other));
	return true;
}

static double
two_piece_normal_next_break(const Forecast *forecast, double x)
{
	return x < MODE(forecast) ? MODE(forecast) : INFINITY;
}

static void
two_piece_normal_read(const Curve *curve, const double *x, int count, bool want_density,
					  Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double total = LEFT(forecast) + RIGHT(forecast);
	double *z = out->density;

	for (int i = 0; i < count; i++)
		z[i] = -fabs(x[i] - MODE(forecast)) /
			   (x[i] < MODE(forecast) ? LEFT(forecast) : RIGHT(forecast));
	vectors->normal(out, z, count, 0, 1);
	for (int i = 0; i < count; i++)
	{
		bool left = x[i] < MODE(forecast);

		out->below[i] *= 2 * (left ? LEFT(forecast) : RIGHT(forecast)) / total;
		out->above[i] = 1 - out->below[i];
		out->density[i] *= 2 / total;
		if (!left)
			swap_tails(out, i);
	}
}

static bool
two_piece_normal_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = two_piece_normal_read;
	curve->body[0] = MODE(forecast) - 3.5 * LEFT(forecast);
	curve->body[1] = MODE(forecast) + 3.5 * RIGHT(forecast);

	/* The tail of a much shorter half would be the difference of two numbers near 1. */
	return fmin(LEFT(forecast), RIGHT(forecast)) > 1e-2 * fmax(LEFT(forecast), RIGHT(forecast)) &&
		   LEFT(forecast) > 1e-100 && curve_set_kinks(curve, builder, &MODE(forecast), 1);
}

const Family two_piece_normal_family = {
	.name = "two_piece_normal",
	.n_arguments = 3,
	.arguments = {{"mode", ARG_NUMBER, DOMAIN_FINITE},
				  {"left_scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE},
				  {"right_scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE}},
	.check = two_piece_normal_check,
	.prepare = two_piece_normal_prepare,
	.split = two_piece_normal_split,
	.quantile = two_piece_normal_quantile,
	.moments = two_piece_normal_moments,
	.crps = two_piece_normal_crps,
	.next_break = two_piece_normal_next_break,
	.curve = two_piece_normal_curve,
};
