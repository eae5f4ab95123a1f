/*
 * A forecast given by quantiles. Between neighbouring knots lies a segment of one of three kinds:
 * an atom if their values are equal, uniform if one has level 0 or 1, and else a slice of a normal
 * distribution. The outermost segments go on to levels 0 and 1, each in its own kind.
 */
#include "base/sort.h"
#include "forecast/knots.h"
#include "forecast/leaf.h"
#include "forecast/piece.h"
#include "forecast/segment.h"

#define LEVELS(forecast) ((forecast)->array[0])
#define VALUES(forecast) ((forecast)->array[1])
#define LAST(forecast) ((forecast)->length[0] - 1) /* the last knot, and the number of segments */

static Dist *
quantiles_check(DistArg *args)
{
	require_same_length("levels", args[0].count, "quantiles", args[1].count);
	args[0].count = args[1].count =
		knots_tidy(args[0].numbers, args[1].numbers, args[0].count, args[2].given && args[2].flag);
	return NULL;
}

static bool
is_atom(const Forecast *forecast, int i)
{
	return VALUES(forecast)[i] == VALUES(forecast)[i + 1];
}

static bool
is_normal(const Forecast *forecast, int i)
{
	return !is_atom(forecast, i) && LEVELS(forecast)[i] > 0 && LEVELS(forecast)[i + 1] < 1;
}

/* The level at which segment i starts, and so the one before it ends. */
static double
start_level(const Forecast *forecast, int i)
{
	return i == 0 ? 0 : i == LAST(forecast) ? 1 : LEVELS(forecast)[i];
}

/* An atom or a uniform segment. */
static Piece
piece_at(const Forecast *forecast, int i)
{
	const double *levels = LEVELS(forecast) + i;
	const double *values = VALUES(forecast) + i;
	double start = start_level(forecast, i);
	double end = start_level(forecast, i + 1);
	Piece piece = {values[0], values[1], start, end - start, 1 - end};

	/* With two knots and one hard bound, the only segment is also the other tail. */
	if (start < levels[0])
		piece.from = fmax(point_along(1 / (levels[1] - levels[0]), values[1], values[0]), -DBL_MAX);
	if (end > levels[1])
		piece.to = fmin(point_along(1 / (levels[1] - levels[0]), values[0], values[1]), DBL_MAX);
	if (is_atom(forecast, i))
		piece.from = piece.to = values[0];
	return piece;
}

/* The normal quantile of a knot's level, found when it is first needed. */
static double
knot_score(const Forecast *forecast, int knot)
{
	double *scores = forecast->prepared;

	if (isnan(scores[knot]))
		scores[knot] = rmath_normal_quantile(LEVELS(forecast)[knot], TAIL_LOWER, SCALE_PLAIN);
	return scores[knot];
}

static Segment
segment_at(const Forecast *forecast, int i)
{
	return (Segment){{VALUES(forecast)[i], VALUES(forecast)[i + 1]},
					 {knot_score(forecast, i), knot_score(forecast, i + 1)},
					 {i == 0, i + 1 == LAST(forecast)}};
}

static void
quantiles_prepare(Forecast *forecast)
{
	double *scores = allocate((LAST(forecast) + 1) * sizeof(double));

	for (int i = 0; i <= LAST(forecast); i++)
		scores[i] = NAN;
	forecast->prepared = scores;
	forecast->traits = 0;
	for (int i = 0; i < LAST(forecast); i++)
		forecast->traits |= is_atom(forecast, i) ? TRAIT_ATOMS : TRAIT_DENSITY | TRAIT_JUMPS;
	if (!is_normal(forecast, 0))
		forecast->lower = piece_at(forecast, 0).from;
	if (!is_normal(forecast, LAST(forecast) - 1))
		forecast->upper = piece_at(forecast, LAST(forecast) - 1).to;
}

/* At a knot the tails are the given levels, not what comes back from the normal scale. */
static void
split_at_knot(const Forecast *forecast, int last, Split *split)
{
	int first = count_below(VALUES(forecast), last, VALUES(forecast)[last]);
	double start = first < last ? start_level(forecast, first) : LEVELS(forecast)[last];
	double end = first < last ? start_level(forecast, last) : start;

	split->below = wide_of(start);
	split->mass = wide_of(end - start);
	split->above = wide_of(1 - end);
}

static void
quantiles_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	int passed = count_at_most(VALUES(forecast), LAST(forecast) + 1, x);
	int i = count_at_most(VALUES(forecast) + 1, LAST(forecast) - 1, x);

	if (is_normal(forecast, i))
	{
		Segment segment = segment_at(forecast, i);
		double z = segment_score(&segment, x);

		if (want & WANT_TAILS)
			set_tails(split, normal_tails(z));
		if (want & WANT_DENSITY)
			split->density = segment_density(&segment, z);
	}
	else if (!is_atom(forecast, i))
		piece_split(piece_at(forecast, i), x, split);
	if (passed > 0 && VALUES(forecast)[passed - 1] == x)
		split_at_knot(forecast, passed - 1, split);
}

/* The knot whose level this is. Near 0 and 1 the tolerance shrinks, or it would swallow a tail. */
static int
knot_of(const Forecast *forecast, double p)
{
	int knot = find_level(LEVELS(forecast), LAST(forecast) + 1, p);
	double level = knot < 0 ? 0 : LEVELS(forecast)[knot];

	return fabs(p - level) < 0.01 * fmin(level, 1 - level) ? knot : -1;
}

static double
quantiles_quantile(const Forecast *forecast, Level level)
{
	double p = wide_value(level.below);
	int knot = knot_of(forecast, p);
	int i = count_at_most(LEVELS(forecast) + 1, LAST(forecast) - 1, p);
	Segment segment;

	if (knot >= 0)
		return VALUES(forecast)[knot];
	if (!is_normal(forecast, i))
		return piece_quantile(piece_at(forecast, i), level);
	segment = segment_at(forecast, i);
	return segment_point(&segment, normal_inverse(level_tails(level)));
}

static Moments
moments_at(const Forecast *forecast, int i)
{
	Segment segment;

	if (!is_normal(forecast, i))
		return piece_moments(piece_at(forecast, i));
	segment = segment_at(forecast, i);
	return segment_moments(&segment);
}

static bool
quantiles_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i < LAST(forecast); i++)
	{
		moment_sum_add(&sum, start_level(forecast, i + 1) - start_level(forecast, i),
					   moments_at(forecast, i));
		check_interrupts_at(i);
	}
	*moments = moment_sum_result(&sum);
	return isfinite(moments->mean);
}

static double
crps_at(const Forecast *forecast, int i, double y)
{
	Segment segment;

	if (!is_normal(forecast, i))
		return piece_crps(piece_at(forecast, i), y);
	segment = segment_at(forecast, i);
	return segment_crps(&segment, y);
}

static bool
quantiles_crps(const Forecast *forecast, double y, double *crps)
{
	*crps = distance_to_support(forecast, y);
	for (int i = 0; i < LAST(forecast); i++)
	{
		*crps += crps_at(forecast, i, y);
		check_interrupts_at(i);
	}
	return true;
}

/* The outermost knots are no breaks unless they end the support, since their segments go on. */
static double
quantiles_next_break(const Forecast *forecast, double x)
{
	int next = 1 + count_at_most(VALUES(forecast) + 1, LAST(forecast) - 1, x);

	return next < LAST(forecast) ? VALUES(forecast)[next] : forecast->upper;
}

/* Only the outermost segments can be uniform. */
static void
quantiles_read(const Curve *curve, const double *x, int count, bool want_density, Readings *out)
{
	const Forecast *forecast = curve->forecast;
	int last = LAST(forecast) - 1;

	read_normal_scores(curve->state, x, count, want_density, out);
	for (int segment = 0; segment <= last; segment += last > 0 ? last : 1)
		if (!is_atom(forecast, segment) && !is_normal(forecast, segment))
			piece_read(piece_at(forecast, segment), x, count, out);
}

/* Row after row has the same levels, so their scores are kept. */
static const double *
scores_of_levels(const Forecast *forecast)
{
	static double kept[2][MAX_LEVELS];
	size_t bytes = (LAST(forecast) + 1) * sizeof(double);

	if (bytes <= sizeof kept[0] && memcmp(kept[0], LEVELS(forecast), bytes) == 0)
		return kept[1];
	for (int knot = 0; knot <= LAST(forecast); knot++)
		knot_score(forecast, knot);
	if (bytes <= sizeof kept[0])
	{
		memcpy(kept[0], LEVELS(forecast), bytes);
		memcpy(kept[1], forecast->prepared, bytes);
	}
	return forecast->prepared;
}

/* The state is the normal score as a function of x, with a slope of zero on other segments. */
static bool
quantiles_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	const double *values = VALUES(forecast);
	int count = LAST(forecast);
	const double *scores;
	Polyline *line;
	Stroke first;
	Stroke last;
	double steepest = 0;

	if (!curve_set_kinks(curve, builder, values + 1, count - 1))
		return false;
	scores = scores_of_levels(forecast);
	line = make_polyline(builder, values, count);
	for (int i = 0; i < count; i++)
	{
		double width = values[i + 1] - values[i];

		if (is_normal(forecast, i))
			set_stroke(line, i, values[i], scores[i], (scores[i + 1] - scores[i]) / width);
		else
		{
			set_stroke(line, i, 0, 0, 0);
			curve->has_ramp |= width != 0;
		}
		steepest = line->strokes[i].slope > steepest ? line->strokes[i].slope : steepest;
		if (width == 0 && i > 0)
			curve->breaks.at[i - 1].mass = 1;
		if (width != 0 && !(width > 1e-100))
			return false;
	}
	first = line->strokes[0];
	last = line->strokes[count - 1];
	curve->read = quantiles_read;
	curve->state = line;
	curve->grain = 1 / steepest;
	curve->body[0] =
		first.slope > 0 ? first.from - fmax(0, 3.5 + first.at) / first.slope : forecast->lower;
	curve->body[1] =
		last.slope > 0 ? last.from + fmax(0, 3.5 - last.at) / last.slope : forecast->upper;
	return true;
}

const Family quantiles_family = {
	.name = "quantiles",
	.n_arguments = 3,
	.arguments = {{"levels", ARG_NUMBERS, DOMAIN_EXTENDED},
				  {"quantiles", ARG_NUMBERS, DOMAIN_FINITE, .nulls = NULL_DROPS_PAIR},
				  {"rearrange", ARG_FLAG, DOMAIN_EXTENDED, true}},
	.check = quantiles_check,
	.prepare = quantiles_prepare,
	.split = quantiles_split,
	.quantile = quantiles_quantile,
	.moments = quantiles_moments,
	.crps = quantiles_crps,
	.next_break = quantiles_next_break,
	.curve = quantiles_curve,
};
