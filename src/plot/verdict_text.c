#include "plot/verdict_text.h"

#include <stdlib.h>

#include "plot/numeral.h"

/* Decimals here are those of a percentage. */
#define MAX_DECIMALS 12

/* With fewer, it proves little that no fault was found. */
#define ENOUGH_CASES 30

const char *
finding_name(Finding finding)
{
	static const char *const names[] = {
		[FINDING_CALIBRATED] = "calibrated", [FINDING_TOO_HIGH] = "too high",
		[FINDING_TOO_LOW] = "too low",       [FINDING_TOO_WIDE] = "too wide",
		[FINDING_TOO_NARROW] = "too narrow", [FINDING_TOO_TIMID] = "too timid",
		[FINDING_TOO_BOLD] = "too bold",     [FINDING_MISCALIBRATED] = "miscalibrated",
	};

	return names[finding];
}

static double
as_printed(double share, int decimals)
{
	return strtod(numeral_percent(share, decimals), NULL) / 100;
}

/* At least so many, and enough that only never reads as 0% and only always as 100%. */
static int
decimals_off_the_ends(double share, int decimals)
{
	double margin = fmin(share, 1 - share);

	while (margin > 1e-12 && margin * pow(10, 2 + decimals) < 1 - 1e-9)
		decimals++;
	return decimals;
}

/* Whether the figure, at its decimals, is on the right side of the range at the range's. */
static bool
reads_true(Measure measure, int decimals, int range_decimals)
{
	double observed = as_printed(measure.observed, decimals);

	return (observed > as_printed(measure.most, range_decimals)) -
			   (observed < as_printed(measure.least, range_decimals)) ==
		   measure_excess(measure);
}

static int
measure_decimals(Measure measure)
{
	double width = measure.most - measure.least;
	int decimals = decimals_off_the_ends(measure.observed, width >= 0.1    ? 0
														   : width >= 0.01 ? 1
																		   : 2);

	while (decimals < MAX_DECIMALS && !reads_true(measure, decimals, decimals))
		decimals++;
	return decimals;
}

/* The digits of the percentage, with the point moved. */
static const char *
fraction_text(double share, int decimals)
{
	return format_text("%.*f", decimals + 2, as_printed(share, decimals));
}

MeasureText
measure_text(const PitVerdict *verdict, MeasureId id)
{
	Measure measure = verdict->measures[id];
	int decimals = measure_decimals(measure);
	const char *(*text)(double, int) = id < POLYNOMIALS ? fraction_text : numeral_percent;

	return (MeasureText){text(measure.observed, decimals), text(measure.least, decimals),
						 text(measure.most, decimals)};
}

FrequencyText
frequency_text(Frequency frequency, bool differ)
{
	double gap = fabs(frequency.observed - frequency.forecast);
	int decimals =
		decimals_off_the_ends(frequency.observed, decimals_off_the_ends(frequency.forecast, 0));

	while (differ && gap > 0 && decimals < MAX_DECIMALS && gap * pow(10, 2 + decimals) < 2)
		decimals++;
	return (FrequencyText){numeral_percent(frequency.forecast, decimals),
						   numeral_percent(frequency.observed, decimals)};
}

/* In a sentence, decimals only distract from a large gap. */
static const char *
share_words(Measure measure)
{
	int decimals = measure_decimals(measure);
	int fewer = decimals_off_the_ends(measure.observed, 0);

	return numeral_percent(measure.observed,
						   reads_true(measure, fewer, decimals) ? fewer : decimals);
}

static const char *
median_words(Measure below)
{
	Measure above = {1 - below.observed, 0.5, 1 - below.most, 1 - below.least};

	return format_text("%s of outcomes fall %s the median",
					   share_words(below.observed >= 0.5 ? below : above),
					   below.observed >= 0.5 ? "below" : "above");
}

static const char *
outermost_words(const PitVerdict *verdict)
{
	Measure measure = verdict->measures[MEASURE_OUTERMOST];
	FrequencyText text = frequency_text((Frequency){verdict->n, measure.nominal, measure.observed},
										measure_excess(measure) != 0);

	return format_text("%s of outcomes fall %s, where %s should", share_words(measure),
					   verdict->by_ranks ? "outside the ensemble" : "in the outer tails",
					   text.forecast);
}

static const char *
shape_words(const PitVerdict *verdict)
{
	Measure densities = {.least = INFINITY};

	for (int i = 0; i < DEFAULT_PIT_BINS; i++)
	{
		densities.least = fmin(densities.least, verdict->bins[i].density);
		densities.most = fmax(densities.most, verdict->bins[i].density);
	}
	return format_text("the %s histogram is not flat, with densities from %.3f to %.3f",
					   verdict->by_ranks ? "rank" : "PIT", densities.least, densities.most);
}

static const char *
measure_words(const PitVerdict *verdict, MeasureId id)
{
	Measure measure = verdict->measures[id];
	MeasureText text;

	if (id == MEASURE_BELOW_MEDIAN)
		return median_words(measure);
	if (id == MEASURE_OUTERMOST)
		return outermost_words(verdict);
	if (id == MEASURE_INSIDE_50 || id == MEASURE_INSIDE_90)
		return format_text(verdict->by_ranks ? "the middle %s of ranks hold %s of outcomes"
											 : "the %s intervals cover %s of outcomes",
						   numeral_percent(measure.nominal, 0), share_words(measure));
	if (id >= MEASURE_FIRST_SHAPE)
		return shape_words(verdict);
	text = measure_text(verdict, id);
	return format_text("the %s has a %s of %s, where %s to %s is expected",
					   verdict->by_ranks ? "relative rank" : "PIT",
					   id == MEASURE_MEAN ? "mean" : "variance", text.observed, text.least,
					   text.most);
}

static const char *
quantity_detail(const PitVerdict *verdict)
{
	const char *words = measure_words(verdict, verdict->evidence);

	if (verdict->contrary != verdict->evidence)
		return format_text("%s, but %s", words, measure_words(verdict, verdict->contrary));
	if (verdict->finding == FINDING_TOO_HIGH || verdict->finding == FINDING_TOO_LOW)
		return format_text(
			"%s, and %s", words,
			measure_words(verdict, verdict->by_ranks ? MEASURE_OUTERMOST : MEASURE_INSIDE_90));
	return words;
}

static const char *
event_detail(const EventVerdict *verdict)
{
	FrequencyText text = frequency_text(verdict->evidence, verdict->finding != FINDING_CALIBRATED);

	if (verdict->finding == FINDING_TOO_BOLD && verdict->ruled_out > 0)
		return format_text("in %s of %s, the outcome had been given a probability of 0",
						   numeral_plain(verdict->ruled_out, 0),
						   numeral_count(verdict->overall.n, "case"));
	if (verdict->evidence.n == verdict->overall.n)
		return format_text("the event was given %s on average, and happened in %s of cases",
						   text.forecast, text.observed);
	return format_text("where the event was given about %s, it happened in %s of %s", text.forecast,
					   text.observed, numeral_count(verdict->evidence.n, "case"));
}

const char *
verdict_detail(const Verdict *verdict)
{
	const char *detail =
		verdict->by_events ? event_detail(&verdict->events) : quantity_detail(&verdict->quantities);

	if (verdict->finding == FINDING_CALIBRATED && verdict->n < ENOUGH_CASES)
		return format_text("%s, but %s can show only a gross fault", detail,
						   numeral_count(verdict->n, "case"));
	return detail;
}
