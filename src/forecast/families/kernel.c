/* A Gaussian kernel at each draw. The draws are sorted, so sums visit only those within reach. */
#include "base/sort.h"
#include "forecast/draws.h"
#include "forecast/leaf.h"
#include "forecast/piece.h"
#include "forecast/solve.h"

#define BANDWIDTH(forecast) ((forecast)->param[0])

/* A million kernels, each this much in ln density below the nearest, add 1e-15 of it. */
#define NEGLIGIBLE 48

/*
 * In bandwidths: the tail of a kernel beyond the first is 1e-15, and the second is the grid's step.
 */
#define REACH 8
#define STEP 0.5

/* R's default, type 7, for a level below 1. */
static double
interpolated_quantile(const double *sorted, int count, double level)
{
	double position = (count - 1) * level;
	int i = (int) position;

	return point_along(position - i, sorted[i], sorted[i + 1]);
}

static double
default_bandwidth(const double *sorted, int count)
{
	double spread;
	double iqr;

	if (sorted[0] == sorted[count - 1])
		return 0;
	spread = (double) sqrtl(draws_moments(sorted, count).variance * count / (count - 1));
	iqr = interpolated_quantile(sorted, count, 0.75) - interpolated_quantile(sorted, count, 0.25);
	if (iqr > 0)
		spread = fmin(spread, iqr / 1.34);
	return require("bandwidth", 1.06 * pow(count, -0.2) * spread, DOMAIN_NON_NEGATIVE);
}

/* With no bandwidth, which is the default where all draws are equal, only the draws remain. */
static Dist *
kernel_check(DistArg *args)
{
	draws_check(&args[0]);
	if (!args[1].given)
		args[1] = NUMBER_ARG(default_bandwidth(args[0].numbers, args[0].count));
	return args[1].number == 0 ? dist_make(FAMILY_SAMPLE, args) : NULL;
}

static double
score_of(const Forecast *forecast, int i, double x)
{
	return standardize(x, DRAWS(forecast)[i], BANDWIDTH(forecast));
}

/* The kernels on one side of a point. */
typedef struct Side
{
	int count;
	Wide crossing; /* what they put on its other side */
	Wide density;
	Moments z; /* of the point's standard scores, weighted by density */
} Side;

/* Goes outwards from x, from the draw `first` in steps of `direction`. */
static Side
sum_side(const Forecast *forecast, double x, unsigned want, int first, int direction)
{
	Side side = {direction < 0 ? first + 1 : N_DRAWS(forecast) - first};
	double nearest = side.count > 0 ? fabs(score_of(forecast, first, x)) : INFINITY;
	MomentSum scores = {0};

	for (int n = 0; n < side.count; n++)
	{
		double z = score_of(forecast, first + n * direction, x);
		double fall = (fabs(z) - nearest) * (0.5 * fabs(z) + 0.5 * nearest);

		if (!(fall < NEGLIGIBLE))
			break;
		if (want & WANT_TAILS)
			side.crossing = wide_add(side.crossing, normal_tails(fabs(z)).above);
		if (want & WANT_SLOPES)
			moment_sum_add(&scores, exp(-fall), (Moments){z, 0});
		else if (want & WANT_DENSITY)
			scores.share += exp(-fall);
		check_interrupts_at(n);
	}
	side.density = per_unit(wide_make((double) scores.share, normal_log_density(nearest)),
							BANDWIDTH(forecast));
	if ((want & WANT_SLOPES) && scores.share > 0)
		side.z = moment_sum_result(&scores);
	return side;
}

static void
sum_sides(const Forecast *forecast, double x, unsigned want, Side *below, Side *above)
{
	int passed = count_at_most(DRAWS(forecast), N_DRAWS(forecast), x);

	*below = sum_side(forecast, x, want, passed - 1, -1);
	*above = sum_side(forecast, x, want, passed, 1);
}

static Wide
tail_of(Side own, Side other)
{
	return per_unit(wide_add(wide_subtract(wide_of(own.count), own.crossing), other.crossing),
					own.count + other.count);
}

static void
kernel_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	double bandwidth = BANDWIDTH(forecast);
	Side below;
	Side above;
	Wide density;

	sum_sides(forecast, x, want, &below, &above);
	density = wide_add(below.density, above.density);
	split->below = tail_of(below, above);
	split->above = tail_of(above, below);
	split->density = per_unit(density, N_DRAWS(forecast));
	if ((want & WANT_SLOPES) && !wide_is_zero(density))
	{
		MomentSum scores = {0};
		Moments z;

		moment_sum_add(&scores, wide_ratio(below.density, density), below.z);
		moment_sum_add(&scores, wide_ratio(above.density, density), above.z);
		z = moment_sum_result(&scores);
		split->slope = -z.mean / bandwidth;
		split->curvature = (double) (z.variance - 1) / bandwidth / bandwidth;
	}
}

static void
kernel_weigh(const Forecast *forecast, double x, double share, Balance *balance)
{
	double each = share / N_DRAWS(forecast);
	Side below;
	Side above;

	sum_sides(forecast, x, WANT_TAILS | WANT_DENSITY, &below, &above);
	balance->passed += each * below.count;
	balance->ahead += each * above.count;
	balance->sinking = wide_add(balance->sinking, wide_scale(below.crossing, each));
	balance->rising = wide_add(balance->rising, wide_scale(above.crossing, each));
	balance->sinking_density = wide_add(balance->sinking_density, wide_scale(below.density, each));
	balance->rising_density = wide_add(balance->rising_density, wide_scale(above.density, each));
}

static double
kernel_quantile(const Forecast *forecast, Level level)
{
	return solve_quantile(forecast, level,
						  draws_quantile(DRAWS(forecast), N_DRAWS(forecast), level));
}

static bool
kernel_moments(const Forecast *forecast, Moments *moments)
{
	*moments = draws_moments(DRAWS(forecast), N_DRAWS(forecast));
	moments->variance += long_square(BANDWIDTH(forecast));
	return true;
}

/*
 * The integral of F (1 - F) from REACH below the draw `first` to the same below the draw `end`, for
 * a cluster that no other kernel reaches. F is so smooth that the trapezoid rule is exact to
 * rounding, at 32 terms for a draw where the sum over pairs would take n.
 */
static double
cluster_half_gap(const Forecast *forecast, int first, int end)
{
	const double *draws = DRAWS(forecast);
	double count = N_DRAWS(forecast);
	int steps = (int) ceil((score_of(forecast, first, draws[end - 1]) + 2 * REACH) / STEP);
	double after = end / count * (1 - end / count);
	double sum = 0.5 * (first / count * (1 - first / count) + after);
	int passed = first;

	for (int step = 1; step < steps; step++)
	{
		double at = step * STEP - REACH;
		double cdf;

		while (passed < end && score_of(forecast, first, draws[passed]) < at - REACH)
			passed++;
		cdf = passed;
		for (int i = passed; i < end; i++)
		{
			double z = at - score_of(forecast, first, draws[i]);

			if (z < -REACH)
				break;
			cdf += normal_cdf(z);
		}
		sum += cdf / count * (1 - cdf / count);
		check_interrupts();
	}

	/* From the end of the grid to the next cluster, F is constant. */
	sum = (sum - steps * after) * STEP * BANDWIDTH(forecast);
	return end < count ? sum + wide_value(wide_scale(span_of(draws[first], draws[end]), after))
					   : sum;
}

static bool
kernel_crps(const Forecast *forecast, double y, double *crps)
{
	const double *draws = DRAWS(forecast);
	int count = N_DRAWS(forecast);
	long double distance = 0;
	long double half_gap = 0;
	int first = 0;

	for (int i = 0; i < count; i++)
	{
		double z = fabs(score_of(forecast, i, y));

		distance += fabs(y - draws[i]);
		if (z < REACH)
			distance +=
				BANDWIDTH(forecast) * (2 * (exp(normal_log_density(z)) - z * normal_cdf(-z)));
		if (i + 1 == count || score_of(forecast, i, draws[i + 1]) > 2 * REACH)
		{
			half_gap += cluster_half_gap(forecast, first, i + 1);
			first = i + 1;
		}
	}
	return stable_difference((double) (distance / count), (double) half_gap, crps);
}

static void
kernel_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	double rate = 1 / BANDWIDTH(forecast);
	Readings part;

	clear_readings(out, count);
	for (int j = 0; j < N_DRAWS(forecast); j++)
	{
		vectors->normal(&part, x, count, DRAWS(forecast)[j], rate);
		vectors->mix(out, &part, count, 1.0 / N_DRAWS(forecast));
		check_interrupts_at(j);
	}
}

static bool
kernel_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;

	curve->read = kernel_read;
	curve->body[0] = DRAWS(forecast)[0] - 2.5 * BANDWIDTH(forecast);
	curve->body[1] = DRAWS(forecast)[N_DRAWS(forecast) - 1] + 2.5 * BANDWIDTH(forecast);

	/* Every draw is read at every point, so few of them may be out of each other's reach. */
	return BANDWIDTH(forecast) > 1e-100 &&
		   curve->body[1] - curve->body[0] < 300 * BANDWIDTH(forecast) &&
		   take_room(builder, N_DRAWS(forecast) / 16.0);
}

const Family kernel_family = {
	.name = "kernel",
	.n_arguments = 2,
	.arguments = {{"draws", ARG_DRAWS, DOMAIN_FINITE},
				  {"bandwidth", ARG_NUMBER, DOMAIN_NON_NEGATIVE, true}},
	.check = kernel_check,
	.split = kernel_split,
	.quantile = kernel_quantile,
	.moments = kernel_moments,
	.crps = kernel_crps,
	.weigh = kernel_weigh,
	.curve = kernel_curve,
};
