#include "forecast/piece.h"

#include "forecast/level.h"

/* The rounding of the probabilities, of their division by the total, and of their sum. */
#define SUM_ERROR (4 * DBL_EPSILON)

double
fraction_along(double x, double from, double to)
{
	if (isfinite(to - from) && isfinite(x - from))
		return (x - from) / (to - from);
	return (0.5 * x - 0.5 * from) / (0.5 * to - 0.5 * from);
}

double
point_along(double fraction, double from, double to)
{
	double x = from + fraction * (to - from);

	return isfinite(x) ? x : 2 * (0.5 * from + fraction * (0.5 * to - 0.5 * from));
}

Wide
span_of(double from, double to)
{
	double span = fabs(to - from);

	return span < INFINITY ? wide_of(span) : wide_make(fabs(0.5 * to - 0.5 * from), M_LN2);
}

void
piece_split(Piece piece, double x, Split *split)
{
	Wide share = wide_of(piece.share);

	split->below =
		wide_add(wide_of(piece.before), wide_scale(share, fraction_along(x, piece.from, piece.to)));
	split->above =
		wide_add(wide_of(piece.after), wide_scale(share, fraction_along(x, piece.to, piece.from)));
	split->density = wide_divide(share, span_of(piece.from, piece.to));
}

void
piece_read(Piece piece, const double *x, int count, Readings *out)
{
	double density = piece.share / (piece.to - piece.from);

	for (int i = 0; i < count; i++)
		if (x[i] >= piece.from && x[i] < piece.to)
		{
			out->below[i] = piece.before + density * (x[i] - piece.from);
			out->above[i] = piece.after + density * (piece.to - x[i]);
			out->density[i] = density;
		}
}

double
piece_quantile(Piece piece, Level level)
{
	bool upper = level_is_upper(level);
	double passed = wide_value(upper ? level.above : level.below);
	double fraction = (passed - (upper ? piece.after : piece.before)) / piece.share;
	double near = upper ? piece.to : piece.from;
	double far = upper ? piece.from : piece.to;

	if (fraction <= 0)
		return near;
	if (fraction >= 1)
		return far;
	return fmin(fmax(point_along(fraction, near, far), piece.from), piece.to);
}

Moments
piece_moments(Piece piece)
{
	return (Moments){point_along(0.5, piece.from, piece.to),
					 long_square((long double) piece.to - piece.from) / 12};
}

/* The integral of the square of a line that starts at `start` and rises by `rise`. */
static double
square_integral(double from, double to, double start, double rise)
{
	double mean_square = start * (start + rise) + rise * rise / 3;

	return isfinite(to - from) ? (to - from) * mean_square : to * mean_square - from * mean_square;
}

double
piece_crps(Piece piece, double y)
{
	double cut;

	if (y >= piece.to)
		return square_integral(piece.from, piece.to, piece.before, piece.share);
	if (y <= piece.from)
		return square_integral(piece.from, piece.to, piece.after, piece.share);
	cut = piece.share * fraction_along(y, piece.from, piece.to);
	return square_integral(piece.from, y, piece.before, cut) +
		   square_integral(y, piece.to, piece.after, piece.share - cut);
}

void
moment_sum_add(MomentSum *sum, double share, Moments part)
{
	long double offset = part.mean - sum->mean;
	long double earlier = sum->share;
	long double weight;

	if (share <= 0)
		return;
	sum->share += share;
	weight = share / sum->share;
	sum->mean += weight * offset;
	sum->squares += share * part.variance + earlier * weight * offset * offset;
}

Moments
moment_sum_result(const MomentSum *sum)
{
	return (Moments){(double) sum->mean, sum->squares / sum->share};
}

/* Kahan's sums, kept monotone and at most 1; `stride` is 1 or -1. */
static void
accumulate(const double *probs, int count, ptrdiff_t stride, double *sums)
{
	double total = 0;
	double lost = 0;

	sums[0] = 0;
	for (int i = 0; i < count; i++)
	{
		double prob = probs[i * stride];
		double next = total + (prob - lost);

		if (prob > 0 && next >= total)
		{
			lost = (next - total) - (prob - lost);
			total = next;
		}
		sums[(i + 1) * stride] = total < 1 ? total : 1;
	}
}

Cumulative *
cumulative_create(const double *probs, int count)
{
	Cumulative *sums = allocate(sizeof(Cumulative) + 2 * (count + 1) * sizeof(double));

	*sums = (Cumulative){.count = count, .last = count - 1, .before = (double *) (sums + 1)};
	sums->onward = sums->before + count + 1;
	accumulate(probs, count, 1, sums->before);
	accumulate(probs + count - 1, count, -1, sums->onward + count);
	while (probs[sums->first] == 0)
		sums->first++;
	while (probs[sums->last] == 0)
		sums->last--;
	return sums;
}

int
cumulative_find(const Cumulative *sums, Level level)
{
	int low = sums->first;
	int high = sums->last;

	while (low < high)
	{
		int middle = low + (high - low) / 2;
		Tails at_end = {wide_of(sums->before[middle + 1]), wide_of(sums->onward[middle + 1])};

		if (level_reached(at_end, level, SUM_ERROR))
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}
