/* From the rows of a long table to a forecast. The rows stay as they are: a window reuses them. */
#include <float.h>
#include <math.h>

#include "base/sort.h"
#include "forecast/families/histogram.h"
#include "forecast/long_table.h"

/* How far from 1 the sum of probabilities that were rounded for publication may be. */
#define ROUNDED_SUM 0.025

/* And from 100: less than one case, or counts would come close by chance. */
#define ROUNDED_PER_CENT 0.5

/* Of the narrower bin. The bins 1-3 and 4-6 leave a half. */
#define SMALL_GAP 0.501

/* A row with a probability. A category is a bin of no width. */
typedef struct Bin
{
	double lower;
	double upper;
	double prob;
} Bin;

static double *
column_of(const LongTable *table, int column)
{
	int width = long_row_width(table->kind);
	double *values = allocate(table->count * sizeof(double));

	for (int i = 0; i < table->count; i++)
		values[i] = table->cells[i * width + column];
	return values;
}

static int
compare_bins(const void *left, const void *right)
{
	const Bin *a = left;
	const Bin *b = right;

	if (a->lower != b->lower)
		return compare_numbers(a->lower, b->lower);
	if (a->upper != b->upper)
		return compare_numbers(a->upper, b->upper);
	return compare_numbers(a->prob, b->prob);
}

/* How many of the sorted rows equal the first. */
static int
count_copies(const Bin *bins, int count)
{
	int copies = 1;

	while (copies < count && compare_bins(&bins[0], &bins[copies]) == 0)
		copies++;
	return copies;
}

static Bin *
sorted_bins(const LongTable *table)
{
	int width = long_row_width(table->kind);
	Bin *bins = allocate(table->count * sizeof(Bin));
	const double *row = table->cells;

	for (int i = 0; i < table->count; i++, row += width)
		bins[i] = (Bin){row[0], row[width - 2], row[width - 1]};
	merge_sort(bins, table->count, sizeof(Bin), compare_bins);
	return bins;
}

/* Identical rows may be copies from a join, or cases to be counted. */
typedef struct Repeats
{
	const Bin *example; /* a repeated row with some probability, or NULL */
	bool even;          /* every row is repeated equally often */
	bool all_ones;
	double distinct_sum;
	double whole_sum;
} Repeats;

static Repeats
find_repeats(const Bin *bins, int count)
{
	int first_copies = count_copies(bins, count);
	Repeats repeats = {.even = true, .all_ones = true};

	for (int i = 0, copies; i < count; i += copies)
	{
		copies = count_copies(bins + i, count - i);
		if (repeats.example == NULL && copies > 1 && bins[i].prob > 0)
			repeats.example = &bins[i];
		repeats.even &= copies == first_copies;
		repeats.all_ones &= bins[i].prob == 1;
		repeats.distinct_sum += bins[i].prob;
		repeats.whole_sum += copies * bins[i].prob;
	}
	return repeats;
}

static bool
is_nearer_total(const Repeats *repeats, double total, double tolerance)
{
	return fabs(repeats->distinct_sum - total) <= fmin(tolerance, fabs(repeats->whole_sum - total));
}

/* Whether the probabilities sum to 1, or to 100 per cent, only without the repeats. */
static bool
sum_suggests_copies(const Repeats *repeats)
{
	return is_nearer_total(repeats, 1, ROUNDED_SUM) ||
		   is_nearer_total(repeats, 100, ROUNDED_PER_CENT);
}

static void
warn_about_copies(const Bin *bins, int count)
{
	Repeats repeats = find_repeats(bins, count);

	if (repeats.example != NULL && !repeats.all_ones && sum_suggests_copies(&repeats) &&
		wants_warning(INPUT_COPIED_ROWS))
		host.warn(
			"dist_categorical_agg added up rows that look like copies",
			format_text(
				"Point %s has the probability %s in several rows. The probabilities sum to %.6g, and to %.6g without identical rows.",
				number_text(repeats.example->lower), number_text(repeats.example->prob),
				repeats.whole_sum, repeats.distinct_sum),
			"If a join made the copies, remove them with dist_categorical_agg(DISTINCT point, prob). If they are true ties, sum them by point first.");
}

static Dist *
categorical_of(const LongTable *table)
{
	int count = table->count;
	const Bin *bins = sorted_bins(table);
	double *points = allocate(count * sizeof(double));
	double *probs = allocate(count * sizeof(double));

	warn_about_copies(bins, count);
	for (int i = 0; i < count; i++)
	{
		points[i] = bins[i].lower;
		probs[i] = bins[i].prob;
	}
	return dist_make(FAMILY_CATEGORICAL, (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(points, count),
																  NUMBERS_ARG(probs, count)});
}

/* Identical bins count once where that changes nothing, or where the sum calls for it. */
static int
drop_copies(Bin *bins, int count)
{
	Repeats repeats = find_repeats(bins, count);
	int kept = 0;

	if (!repeats.even && !sum_suggests_copies(&repeats))
		return count;
	for (int i = 0; i < count; i += count_copies(bins + i, count - i))
		bins[kept++] = bins[i];
	return kept;
}

static bool
is_open(Bin bin)
{
	return isinf(bin.lower) || isinf(bin.upper);
}

static char *
bin_text(Bin bin)
{
	return format_text("[%s, %s)", number_text(bin.lower), number_text(bin.upper));
}

/* Edges such as 0.2 + 0.1 and 0.3, of which either may have been a `real`, are one edge. */
static bool
bins_touch(Bin left, Bin right)
{
	double width = fmin(left.upper - left.lower, right.upper - right.lower);
	double rounding = 2 * FLT_EPSILON * fmax(fabs(right.lower), width);

	if (isinf(width) || isinf(left.upper) || isinf(right.lower))
		return left.upper == right.lower;
	return fabs(right.lower - left.upper) <= fmin(fmin(rounding, 1e-3 * width), DBL_MAX);
}

static _Noreturn void
fail_overlap(Bin left, Bin right)
{
	if (left.lower == right.lower && left.upper == right.upper)
		fail_with(
			FAIL_DATA,
			format_text("The bin %s has rows with the probabilities %s and %s.", bin_text(left),
						number_text(left.prob), number_text(right.prob)),
			"Group by every column that tells forecasts apart. Remove copies with DISTINCT, or add up counts for each bin first.",
			"a bin must have only one row");
	fail_with(
		FAIL_DATA, format_text("The bins %s and %s overlap.", bin_text(left), bin_text(right)),
		"Rows of different forecasts may be mixed: group by every column that tells them apart.",
		"bins must not overlap");
}

/* An open bin with no probability says nothing, and can go. */
static int
check_bins(Bin *bins, int count)
{
	int kept = 0;

	for (int i = 0; i < count; i++)
	{
		if (bins[i].lower >= bins[i].upper)
			fail_with(FAIL_INVALID_PARAMETER, format_text("The bin is %s.", bin_text(bins[i])),
					  bins[i].lower == bins[i].upper
						  ? "For bins of no width use dist_categorical_agg."
						  : NULL,
					  "lower must be less than upper");
		if (bins[i].prob > 0 || !is_open(bins[i]))
			bins[kept++] = bins[i];
	}
	if (kept == 0)
		fail(FAIL_INVALID_PARAMETER, "probs must not all be zero");
	return kept;
}

/*
 * Bins such as 1.5-1.9 and 2.0-2.4 are labelled by the rounded outcomes that they hold. An open one
 * is often labelled "below 1.5", and so touches its neighbour.
 */
static void
warn_about_gaps(const Bin *bins, int count)
{
	const Bin *example = NULL;

	for (const Bin *left = bins, *right = bins + 1; right < bins + count; left++, right++)
	{
		double width = fmin(left->upper - left->lower, right->upper - right->lower);
		bool touch = bins_touch(*left, *right);

		if (touch ? !is_open(*left) && !is_open(*right)
				  : right->lower - left->upper > SMALL_GAP * width)
			return;
		if (!touch && example == NULL)
			example = left;
	}
	if (example != NULL && wants_warning(INPUT_GAPS_BETWEEN_BINS))
		host.warn(
			"the bins of a histogram all leave a small gap",
			format_text(
				"One ends at %s and the next starts at %s. An outcome in between has probability zero.",
				number_text(example[0].upper), number_text(example[1].lower)),
			format_text(
				"If the bounds are rounded outcomes, widen each bin by half the gap: lower - %.6g and upper + %.6g.",
				(example[1].lower - example[0].upper) / 2,
				(example[1].lower - example[0].upper) / 2));
}

/* The scale of an outer bin's tail, where the edges would show a gap in place of its neighbour. */
static DistArg
scale_across_gap(const Bin *left, const Bin *right, const Bin *neighbour)
{
	if (bins_touch(*left, *right))
		return NO_ARG;
	return NUMBER_ARG(fmin(neighbour->upper - neighbour->lower, DBL_MAX));
}

static Dist *
histogram_of(const LongTable *table)
{
	Bin *bins = sorted_bins(table);
	int count = check_bins(bins, drop_copies(bins, table->count));
	const Bin *last = &bins[count - 1];
	DistArg args[MAX_ARGUMENTS] = {0};
	double *edges = allocate(2 * sizeof(double) * count);
	double *probs = allocate(2 * sizeof(double) * count);
	int n = 0;

	for (int i = 0; i < count; i++)
	{
		if (i > 0 && !bins_touch(bins[i - 1], bins[i]))
		{
			if (bins[i].lower < bins[i - 1].upper)
				fail_overlap(bins[i - 1], bins[i]);
			edges[n] = bins[i - 1].upper;
			probs[n++] = 0;
		}
		edges[n] = bins[i].lower;
		probs[n++] = bins[i].prob;
	}
	edges[n] = last->upper;
	args[0] = NUMBERS_ARG(edges, n + 1);
	args[1] = NUMBERS_ARG(probs, n);
	if (count == 2 && is_open(bins[0]) && is_open(*last))
		fail_lone_open_bin();
	warn_about_gaps(bins, count);
	if (count == 1 || (!is_open(bins[0]) && !is_open(*last)))
		return dist_make(FAMILY_HISTOGRAM, args);
	if (is_open(bins[0]))
		args[2] = scale_across_gap(bins, bins + 1, bins + 1);
	if (is_open(*last))
		args[3] = scale_across_gap(last - 1, last, last - 1);
	return dist_make(FAMILY_OPEN_HISTOGRAM, args);
}

Dist *
long_table_forecast(const LongTable *table)
{
	DistArg args[MAX_ARGUMENTS] = {0};

	if (table->kind == LONG_CATEGORICAL)
		return categorical_of(table);
	if (table->kind == LONG_HISTOGRAM)
		return histogram_of(table);

	args[0] = NUMBERS_ARG(column_of(table, 0), table->count);
	if (table->kind == LONG_SAMPLE)
		return dist_make(FAMILY_SAMPLE, args);
	args[1] = NUMBERS_ARG(column_of(table, 1), table->count);
	if (table->kind == LONG_CDF)
		return dist_make(FAMILY_CDF, args);
	args[2] = FLAG_ARG(table->rearrange);
	return dist_make(FAMILY_QUANTILES, args);
}
