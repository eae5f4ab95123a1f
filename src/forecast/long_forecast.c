/* From the rows of a long table to a forecast. The rows stay as they are: a window reuses them. */
#include <float.h>
#include <math.h>

#include "base/sort.h"
#include "forecast/long_table.h"

/* How far from 1 the sum of probabilities that were rounded for publication may be. */
#define ROUNDED_SUM 0.025

/* And from 100: less than one case, or counts would come close by chance. */
#define ROUNDED_PER_CENT 0.5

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

static bool
is_nearer_total(double sum, double other_sum, double total, double tolerance)
{
	return fabs(sum - total) <= fmin(tolerance, fabs(other_sum - total));
}

/*
 * Identical rows may be copies from a join, or cases to be counted. They are taken as copies where
 * that changes nothing, every row being repeated equally often, and where the probabilities sum to
 * 1, or to 100 per cent, only without them.
 */
static bool
repeats_are_copies(const Bin *bins, int count)
{
	int first_copies = count_copies(bins, count);
	bool even = true;
	double distinct_sum = 0;
	double whole_sum = 0;

	for (int i = 0, copies; i < count; i += copies)
	{
		copies = count_copies(bins + i, count - i);
		even = even && copies == first_copies;
		distinct_sum += bins[i].prob;
		whole_sum += copies * bins[i].prob;
	}
	return even || is_nearer_total(distinct_sum, whole_sum, 1, ROUNDED_SUM) ||
		   is_nearer_total(distinct_sum, whole_sum, 100, ROUNDED_PER_CENT);
}

/* Sorted, and without copies. */
static Bin *
bins_of(const LongTable *table, int *count)
{
	int width = long_row_width(table->kind);
	Bin *bins = allocate(table->count * sizeof(Bin));
	const double *row = table->cells;

	for (int i = 0; i < table->count; i++, row += width)
		bins[i] = (Bin){row[0], row[width - 2], row[width - 1]};
	merge_sort(bins, table->count, sizeof(Bin), compare_bins);

	*count = table->count;
	if (repeats_are_copies(bins, table->count))
	{
		*count = 0;
		for (int i = 0; i < table->count; i += count_copies(bins + i, table->count - i))
			bins[(*count)++] = bins[i];
	}
	return bins;
}

static Dist *
categorical_of(const LongTable *table)
{
	int count;
	const Bin *bins = bins_of(table, &count);
	double *points = allocate(count * sizeof(double));
	double *probs = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
	{
		points[i] = bins[i].lower;
		probs[i] = bins[i].prob;
	}
	return dist_make(FAMILY_CATEGORICAL, (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(points, count),
																  NUMBERS_ARG(probs, count)});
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

/* An open-ended bin cannot be uniform, but one with no probability says nothing and can go. */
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
		if (bins[i].prob > 0 || (isfinite(bins[i].lower) && isfinite(bins[i].upper)))
			bins[kept++] = bins[i];
	}
	if (kept == 0)
		fail(FAIL_INVALID_PARAMETER, "probs must not all be zero");
	return kept;
}

static Dist *
histogram_of(const LongTable *table)
{
	int count;
	Bin *bins = bins_of(table, &count);
	double *edges = allocate(2 * sizeof(double) * count);
	double *probs = allocate(2 * sizeof(double) * count);
	int n = 0;

	count = check_bins(bins, count);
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
	edges[n] = bins[count - 1].upper;
	return dist_make(FAMILY_HISTOGRAM,
					 (DistArg[MAX_ARGUMENTS]){NUMBERS_ARG(edges, n + 1), NUMBERS_ARG(probs, n)});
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
	args[2] = FLAG_ARG(table->rearrange);
	return dist_make(FAMILY_QUANTILES, args);
}
