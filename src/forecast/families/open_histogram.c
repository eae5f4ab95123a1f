/*
 * A histogram whose first or last edge is infinite. Such a bin is an exponential tail. Its scale,
 * the mean excess, is stored: where bins leave gaps, the edges do not tell its neighbour's width.
 */
#include "forecast/families/histogram.h"

#define SCALE(forecast, tail) ((forecast)->param[tail]) /* 0 where the bin is closed */

typedef struct OpenBin
{
	double edge;
	double scale;
	double sign; /* of the way outwards */
	double share;
	double rest; /* the probability of the other bins */
} OpenBin;

void
fail_lone_open_bin(void)
{
	fail_with(FAIL_INVALID_PARAMETER, "Its tail takes its scale from the width of that bin.",
			  "Close it at a plausible bound, or for a single threshold use dist_bernoulli.",
			  "an open bin needs a closed bin next to it");
}

static double
neighbour_width(const DistArg *edges, Tail tail)
{
	int from = tail == TAIL_LOWER ? 1 : edges->count - 3;

	if (edges->count < 3 || isinf(edges->numbers[from]) || isinf(edges->numbers[from + 1]))
		fail_lone_open_bin();
	return fmin(edges->numbers[from + 1] - edges->numbers[from], DBL_MAX);
}

static Dist *
open_histogram_check(DistArg *args)
{
	tidy_bins(&args[0], &args[1]);
	if (!has_open_bin(&args[0]))
		return dist_make(FAMILY_HISTOGRAM, args);
	for (Tail tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++)
	{
		DistArg *scale = &args[2 + tail];

		if (isfinite(args[0].numbers[tail == TAIL_LOWER ? 0 : args[0].count - 1]))
			*scale = NUMBER_ARG(0);
		else if (!scale->given || (args[0].count == 2 && isinf(args[0].numbers[1 - tail])))
			*scale = NUMBER_ARG(neighbour_width(&args[0], tail));
		else
			require(open_histogram_family.arguments[2 + tail].name, scale->number, DOMAIN_POSITIVE);
	}
	return NULL;
}

static void
open_histogram_prepare(Forecast *forecast)
{
	histogram_family.prepare(forecast);
}

static bool
is_open(Piece bin)
{
	return isinf(bin.from) || isinf(bin.to);
}

static OpenBin
open_bin(const Forecast *forecast, Piece bin)
{
	if (isinf(bin.from))
		return (OpenBin){bin.to, SCALE(forecast, TAIL_LOWER), -1, bin.share, bin.after};
	return (OpenBin){bin.from, SCALE(forecast, TAIL_UPPER), 1, bin.share, bin.before};
}

static void
open_histogram_split(const Forecast *forecast, double x, unsigned want, Split *split)
{
	Piece outer = bin_at(forecast, x < EDGES(forecast)[1] ? 0 : BINS(forecast) - 1);
	OpenBin bin;
	Tails within;
	Wide beyond;
	Wide inward;

	if (!is_open(outer) || x < outer.from)
	{
		histogram_family.split(forecast, x, want, split);
		return;
	}
	bin = open_bin(forecast, outer);
	within = exponential_tails(standard_distance(x, bin.edge, bin.scale));
	beyond = wide_multiply(wide_of(bin.share), within.above);
	inward = wide_add(wide_of(bin.rest), wide_multiply(wide_of(bin.share), within.below));
	set_tails(split, bin.sign > 0 ? (Tails){inward, beyond} : (Tails){beyond, inward});
	split->density = per_unit(beyond, bin.scale);
}

static double
open_histogram_quantile(const Forecast *forecast, Level level)
{
	Piece found = bin_at(forecast, cumulative_find(forecast->prepared, level));
	OpenBin bin;
	Wide beyond;
	Wide inward;
	double excess;

	if (!is_open(found))
		return histogram_family.quantile(forecast, level);
	bin = open_bin(forecast, found);
	beyond = bin.sign > 0 ? level.above : level.below;
	inward = bin.sign > 0 ? level.below : level.above;
	if (wide_less(beyond, inward))
		excess = -wide_log(wide_divide(beyond, wide_of(bin.share)));
	else
		excess = -log1p((bin.rest - wide_value(inward)) / bin.share);
	return excess > 0 ? unstandardize(bin.sign * excess, bin.edge, bin.scale) : bin.edge;
}

static Moments
bin_moments(const Forecast *forecast, Piece piece)
{
	OpenBin bin;

	if (!is_open(piece))
		return piece_moments(piece);
	bin = open_bin(forecast, piece);
	return (Moments){bin.edge + bin.sign * bin.scale, long_square(bin.scale)};
}

static bool
open_histogram_moments(const Forecast *forecast, Moments *moments)
{
	MomentSum sum = {0};

	for (int i = 0; i < BINS(forecast); i++)
		moment_sum_add(&sum, PROBS(forecast)[i], bin_moments(forecast, bin_at(forecast, i)));
	*moments = moment_sum_result(&sum);
	return isfinite(moments->mean);
}

/* The bin's part of the integral that defines the CRPS. */
static double
bin_crps(const Forecast *forecast, Piece piece, double y)
{
	OpenBin bin;
	long double excess;

	if (!is_open(piece))
		return piece_crps(piece, y);
	bin = open_bin(forecast, piece);
	excess = fmaxl(0, bin.sign * ((long double) y - bin.edge));
	return (double) (excess + (long double) bin.scale * bin.share *
								  (bin.share / 2 + 2 * expm1(-(double) (excess / bin.scale))));
}

static bool
open_histogram_crps(const Forecast *forecast, double y, double *crps)
{
	const Cumulative *sums = forecast->prepared;

	*crps = distance_to_support(forecast, y);
	for (int i = sums->first; i <= sums->last; i++)
		*crps += bin_crps(forecast, bin_at(forecast, i), y);
	return true;
}

static double
open_histogram_next_break(const Forecast *forecast, double x)
{
	return histogram_family.next_break(forecast, x);
}

static void
read_open_bin(const Forecast *forecast, Piece piece, const double *x, int count, Readings *out)
{
	OpenBin bin = open_bin(forecast, piece);
	double *beyond = bin.sign > 0 ? out->above : out->below;
	double *inward = bin.sign > 0 ? out->below : out->above;
	double rate = 1 / bin.scale;
	_Alignas(64) double excess[MAX_READINGS];
	int places[MAX_READINGS];
	int n = 0;
	Readings within;

	for (int i = 0; i < count; i++)
		if (x[i] >= piece.from && x[i] < piece.to)
		{
			places[n] = i;
			excess[n++] = fabs(x[i] - bin.edge) * rate;
		}
	if (n > 0)
		vectors->exponential(&within, excess, n);
	for (int i = 0; i < n; i++)
	{
		beyond[places[i]] = bin.share * within.above[i];
		inward[places[i]] = bin.rest + bin.share * within.below[i];
		out->density[places[i]] = beyond[places[i]] * rate;
	}
}

/* The state is the curve of the closed bins, which reads nothing of use in the open ones. */
static void
open_histogram_read(const Curve *curve, const double *x, int count, bool want_density,
					Readings *out)
{
	const Forecast *forecast = curve->forecast;
	const Curve *closed = curve->state;

	closed->read(closed, x, count, want_density, out);
	if (SCALE(forecast, TAIL_LOWER) > 0)
		read_open_bin(forecast, bin_at(forecast, 0), x, count, out);
	if (SCALE(forecast, TAIL_UPPER) > 0)
		read_open_bin(forecast, bin_at(forecast, BINS(forecast) - 1), x, count, out);
}

static bool
open_histogram_curve(Curve *curve, Builder *builder)
{
	const Forecast *forecast = curve->forecast;
	Curve *closed = take_memory(builder, sizeof(Curve));

	if (!histogram_family.curve(curve, builder))
		return false;
	*closed = *curve;
	curve->read = open_histogram_read;
	curve->state = closed;
	curve->grain = 0;
	for (Tail tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++)
	{
		double scale = SCALE(forecast, tail);

		if (scale == 0)
			continue;
		if (scale <= 1e-100)
			return false;
		curve->body[tail] = tail == TAIL_LOWER ? EDGES(forecast)[1] - 6.5 * scale
											   : EDGES(forecast)[BINS(forecast) - 1] + 6.5 * scale;
	}
	return true;
}

const Family open_histogram_family = {
	.name = "open_histogram",
	.n_arguments = 4,
	.arguments = {{"edges", ARG_NUMBERS, DOMAIN_EXTENDED, .nulls = NULL_IS_OPEN_END},
				  {"probs", ARG_NUMBERS, DOMAIN_SHARE, .nulls = NULL_IF_ALL},
				  {"lower_scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE, true},
				  {"upper_scale", ARG_NUMBER, DOMAIN_NON_NEGATIVE, true}},
	.check = open_histogram_check,
	.prepare = open_histogram_prepare,
	.split = open_histogram_split,
	.quantile = open_histogram_quantile,
	.moments = open_histogram_moments,
	.crps = open_histogram_crps,
	.next_break = open_histogram_next_break,
	.curve = open_histogram_curve,
};
