/*
 * A forecast given by its CDF at some points. Stretch i ends at point i, so the first stretch and
 * the one after the last point are the tails. A stretch is flat, or uniform if it starts from 0 or
 * rises to 1, or else a slice of a normal distribution. A tail has the kind and the slope of the
 * nearest stretch that rises.
 */
#include "base/sort.h"
#include "forecast/cdf_points.h"
#include "forecast/leaf.h"
#include "forecast/piece.h"
#include "forecast/segment.h"

#define POINTS(forecast) ((forecast)->array[0])
#define PROBS(forecast) ((forecast)->array[1])
#define COUNT(forecast) ((forecast)->length[0])

/* A stretch with less probability has moments that doubles cannot find, and that add nothing. */
#define LEAST_SHARE 1e-290

typedef struct Prepared
{
	int rising[2];   /* by Tail: the nearest stretch that rises */
	double scores[]; /* the normal quantiles of the probabilities; NaN until they are needed */
} Prepared;

/* A normal stretch. A tail is measured from its point, beside which its scale may be lost. */
typedef struct Slice
{
	Segment segment;
	double origin;
} Slice;

static Dist *
cdf_check(DistArg *args)
{
	require_same_length("points", args[0].count, "probs", args[1].count);
	args[0].count = args[1].count =
		cdf_points_tidy(args[0].numbers, args[1].numbers, args[0].count);
	return args[0].count == 1 ? dist_make_point(args[0].numbers[0]) : NULL;
}

/* The stretch between two points whose kind and slope this one has. */
static int
pattern_of(const Forecast *forecast, int i)
{
	const Prepared *prepared = forecast->prepared;

	return i == 0                 ? prepared->rising[TAIL_LOWER]
		   : i == COUNT(forecast) ? prepared->rising[TAIL_UPPER]
								  : i;
}

static double
start_prob(const Forecast *forecast, int i)
{
	return i == 0 ? 0 : PROBS(forecast)[i - 1];
}

static double
end_prob(const Forecast *forecast, int i)
{
	return i == COUNT(forecast) ? 1 : PROBS(forecast)[i];
}

static double
share_of(const Forecast *forecast, int i)
{
	return end_prob(forecast, i) - start_prob(forecast, i);
}

static bool
is_normal(const Forecast *forecast, int i)
{
	int pattern = pattern_of(forecast, i);

	return share_of(forecast, i) > 0 && start_prob(forecast, pattern) > 0 &&
		   end_prob(forecast, pattern) < 1;
}

static double
width_of(const Forecast *forecast, int i)
{
	return POINTS(forecast)[i] - POINTS(forecast)[i - 1];
}

/* Where a tail that is not normal ends. One with any probability has some width too. */
static double
tail_end(const Forecast *forecast, int i, double start, double limit)
{
	int pattern = pattern_of(forecast, i);
	double reach =
		share_of(forecast, i) / share_of(forecast, pattern) * width_of(forecast, pattern);
	double end = start + copysign(reach, limit);

	if (share_of(forecast, i) == 0)
		return start;
	return isinf(end) ? limit : end == start ? nextafter(start, limit) : end;
}

/* A flat or a uniform stretch. */
static Piece
piece_at(const Forecast *forecast, int i)
{
	const double *points = POINTS(forecast);

	return (Piece){i == 0 ? tail_end(forecast, i, points[0], -DBL_MAX) : points[i - 1],
				   i == COUNT(forecast) ? tail_end(forecast, i, points[i - 1], DBL_MAX) : points[i],
				   start_prob(forecast, i), share_of(forecast, i), 1 - end_prob(forecast, i)};
}

static double
score_at(const Forecast *forecast, int point)
{
	double *scores = ((Prepared *) forecast->prepared)->scores;

	if (isnan(scores[point]))
		scores[point] = rmath_normal_quantile(PROBS(forecast)[point], TAIL_LOWER, SCALE_PLAIN);
	return scores[point];
}

static Slice
slice_at(const Forecast *forecast, int i)
{
	const double *points = POINTS(forecast);
	int pattern = pattern_of(forecast, i);
	double width = width_of(forecast, pattern);
	double low = score_at(forecast, pattern - 1);
	double high = score_at(forecast, pattern);

	if (i == 0)
		return (Slice){{{-width, 0}, {low - (high - low), low}, {true, false}}, points[0]};
	if (i == COUNT(forecast))
		return (Slice){{{0, width}, {high, high + (high - low)}, {false, true}}, points[i - 1]};
	return (Slice){{{points[i - 1], points[i]}, {low, high}}};
}

static void
cdf_prepare(Forecast *forecast)
{
	int count = COUNT(forecast);
	Prepared *prepared = allocate(sizeof(Prepared) + count * sizeof(double));

	prepared->rising[TAIL_LOWER] = count_at_most(PROBS(forecast), count, PROBS(forecast)[0]);
	prepared->rising[TAIL_UPPER] = count_below(PROBS(forecast), count, PROBS(forecast)[count - 1]);
	for (int i = 0; i < count; i++)
		prepared->scores[i] = NAN;
	forecast->prepared = prepared;
	forecast->traits |= TRAIT_JUMPS;
	if (!is_normal(forecast, 0))
		forecast->lower = piece_at(forecast, 0).from;
	if (!is_normal(forecast, count))
		forecast->upper = piece_at(forecast, count).to;
}

/* At a point the tails are those given, and at a hard upper bound the density is that before it. */
static void
cdf_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	int passed = count_at_most(POINTS(forecast), COUNT(forecast), x);
	int i = start_prob(forecast, passed) == 1 ? passed - 1 : passed;

	if (is_normal(forecast, i))
	{
		Slice slice = slice_at(forecast, i);
		double z = segment_score(&slice.segment, x - slice.origin);

		if (want & WANT_TAILS)
			set_tails(split, normal_tails(z));
		if (want & WANT_DENSITY)
			split->density = segment_density(&slice.segment, z);
	}
	else
		piece_split(piece_at(forecast, i), x, split);
	if (passed > 0 && POINTS(forecast)[passed - 1] == x)
		set_tails(split, level_tails(level_of(PROBS(forecast)[passed - 1])));
}

/* The first stretch at whose end the CDF has reached the level. It is never a flat one. */
static int
stretch_of_level(const Forecast *forecast, Level level)
{
	int low = 0;

	for (int high = COUNT(forecast); low < high;)
	{
		int middle = low + (high - low) / 2;

		if (level_reached(level_tails(level_of(PROBS(forecast)[middle])), level, DBL_EPSILON))
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

static double
cdf_quantile(const Forecast *forecast, Level level)
{
	int i = stretch_of_level(forecast, level);
	double end = end_prob(forecast, i);
	Slice slice;
	double x;

	if (i < COUNT(forecast) && wide_value(level.below) == end && wide_value(level.above) == 1 - end)
		return POINTS(forecast)[i];
	if (!is_normal(forecast, i))
		return piece_quantile(piece_at(forecast, i), level);
	slice = slice_at(forecast, i);
	x = slice.origin + segment_point(&slice.segment, normal_inverse(level_tails(level)));
	if (i > 0)
		x = fmax(x, POINTS(forecast)[i - 1]);
	return i < COUNT(forecast) ? fmin(x, POINTS(forecast)[i]) : x;
}

static Moments
moments_at(const Forecast *forecast, int i)
{
	Slice slice;
	Moments moments;

	if (!is_normal(forecast, i))
		return piece_moments(piece_at(forecast, i));
	slice = slice_at(forecast, i);
	moments = segment_moments(&slice.segment);
	moments.mean += slice.origin;
	return moments;
}

static bool
cdf_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i <= COUNT(forecast); i++)
	{
		if (share_of(forecast, i) >= LEAST_SHARE)
			moment_sum_add(&sum, share_of(forecast, i), moments_at(forecast, i));
		check_interrupts_at(i);
	}
	*moments = moment_sum_result(&sum);
	return isfinite(moments->mean);
}

static double
crps_at(const Forecast *forecast, int i, double y)
{
	Slice slice;

	if (!is_normal(forecast, i))
		return piece_crps(piece_at(forecast, i), y);
	slice = slice_at(forecast, i);
	return segment_crps(&slice.segment, y - slice.origin);
}

static bool
cdf_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = distance_to_support(forecast, y);
	for (int i = 0; i <= COUNT(forecast); i++)
	{
		*crps += crps_at(forecast, i, y);
		check_interrupts_at(i);
	}
	return !isnan(*crps);
}

static double
cdf_next_break(const Forecast *forecast, double x)
{
	int next = count_at_most(POINTS(forecast), COUNT(forecast), x);

	return next < COUNT(forecast) ? POINTS(forecast)[next] : forecast->upper;
}

/* Only the two outermost stretches on either side can be uniform. */
static void
cdf_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	int last = COUNT(forecast);

	read_normal_scores(curve->state, x, count, want_density, out);
	for (int i = 0; curve->has_ramp && i <= last; i = i == 1 && last > 2 ? last - 1 : i + 1)
		if (share_of(forecast, i) > 0 && !is_normal(forecast, i))
			piece_read(piece_at(forecast, i), x, count, out);
}

/* The state is the normal score as a function of x, with a slope of zero on other stretches. */
static bool
cdf_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	const double *points = POINTS(forecast);
	int count = COUNT(forecast);
	double *starts;
	Polyline *line;
	double steepest = 0;

	if (!curve_set_kinks(curve, builder, points, count))
		return false;
	starts = take_memory(builder, (count + 1) * sizeof(double));
	memcpy(starts + 1, points, count * sizeof(double));
	line = make_polyline(builder, starts, count + 1);
	for (int i = 0; i <= count; i++)
	{
		int pattern = pattern_of(forecast, i);
		int anchor = i > 0 ? i - 1 : 0;
		bool is_gap = share_of(forecast, i) == 0 && pattern == i;
		double slope = 0;

		check_interrupts_at(i);
		if (!(width_of(forecast, pattern) > 1e-100))
			return false;
		if (is_normal(forecast, i))
			slope = (score_at(forecast, pattern) - score_at(forecast, pattern - 1)) /
					width_of(forecast, pattern);
		else if (share_of(forecast, i) > 0)
		{
			Piece piece = piece_at(forecast, i);

			if (!(piece.to - piece.from > 1e-100))
				return false;
			curve->has_ramp = true;
		}
		set_stroke(line, i, points[anchor], slope > 0 || is_gap ? score_at(forecast, anchor) : 0,
				   slope);
		steepest = fmax(steepest, slope);
	}
	curve->read = cdf_read;
	curve->state = line;
	curve->grain = 1 / steepest;
	for (Tail tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++)
	{
		Stroke outer = line->strokes[tail == TAIL_LOWER ? 0 : count];
		double sign = tail == TAIL_LOWER ? -1 : 1;

		if (outer.slope > 0)
			curve->body[tail] = outer.from + sign * fmax(0, 3.5 - sign * outer.at) / outer.slope;
		else
			curve->body[tail] = tail == TAIL_LOWER ? forecast->lower : forecast->upper;
	}
	return true;
}

const Family cdf_family = {
	.name = "cdf",
	.n_arguments = 2,
	.arguments = {{"points", ARG_NUMBERS, DOMAIN_EXTENDED},
				  {"probs", ARG_NUMBERS, DOMAIN_PROBABILITY, .nulls = NULL_DROPS_PAIR}},
	.check = cdf_check,
	.prepare = cdf_prepare,
	.split = cdf_split,
	.quantile = cdf_quantile,
	.moments = cdf_moments,
	.crps = cdf_crps,
	.next_break = cdf_next_break,
	.curve = cdf_curve,
};
