/*
 * Five tests, each at the level of 1%, so that a calibrated forecast is faulted less than 5% of the
 * time. They assume independent cases, and are conservative where forecasts have point masses.
 */
#include "plot/verdict.h"

#include "check/band.h"
#include "plot/numeral.h"

#define TAIL 0.005

/* The 99.5% quantile of the normal distribution, and the 99% one of chi-squared with 9 degrees. */
#define Z_LIMIT 2.5758
#define CHI_SQUARED_LIMIT 21.666

_Static_assert(DEFAULT_PIT_BINS == 10, "CHI_SQUARED_LIMIT is for ten bins");

/* With fewer cases the two approximate tests do not hold, and silence proves little. */
#define ENOUGH_CASES 30

/* In standard deviations of one case: 1.5 points for a share of 90%, and 2.5 for one of 50%. */
#define SLIGHT 0.05

#define ROUNDING 1e-9

static Share
share_of(double observed, double nominal, int64_t n)
{
	Band band = binomial_range(n, nominal, TAIL);
	Share share = {observed, nominal, band.lower / (double) n, band.upper / (double) n};
	double width = share.most - share.least;

	share.decimals = width >= 0.04 ? 0 : width >= 0.004 ? 1 : 2;
	return share;
}

/* 1 if it is too large for chance, -1 if too small, else 0. */
static int
excess_of(Share share)
{
	return (share.observed > share.most + ROUNDING) - (share.observed < share.least - ROUNDING);
}

/* The same for the variance of the PIT, which is too small where forecasts are too wide. */
static int
variance_excess(const Evaluation *evaluation)
{
	double z = (evaluation->pit_variance - 1.0 / 12) * sqrt(180 * (double) evaluation->n);

	return evaluation->n < ENOUGH_CASES ? 0 : (z > Z_LIMIT) - (z < -Z_LIMIT);
}

/* Outcomes equal to the median all fall in the bin above it, so the mean PIT must agree. */
static int
bias_of(const Verdict *verdict, const Evaluation *evaluation)
{
	int bias = excess_of(verdict->below_median);
	double std_error = sqrt(evaluation->pit_variance / (double) evaluation->n);

	return bias * (0.5 - evaluation->pit_mean) > std_error + ROUNDING ? bias : 0;
}

static bool
is_uneven(const PitBin *bins, int64_t n)
{
	double expected = (double) n / DEFAULT_PIT_BINS;
	double chi_squared = 0;

	for (int i = 0; i < DEFAULT_PIT_BINS; i++)
		chi_squared += (bins[i].count - expected) * (bins[i].count - expected) / expected;
	return n >= ENOUGH_CASES && chi_squared > CHI_SQUARED_LIMIT + ROUNDING;
}

/* A small fault is named as small, however sure it is. */
static bool
is_slight(Share share)
{
	return fabs(share.observed - share.nominal) <
		   SLIGHT * sqrt(share.nominal * (1 - share.nominal)) - ROUNDING;
}

/* In a sentence, decimals only distract from a large gap. */
static const char *
percent_words(Share share, double value)
{
	return numeral_percent(value, is_slight(share) ? share.decimals : 0);
}

static const char *
coverage_words(Share share)
{
	return format_text("the %s intervals cover %s of outcomes", numeral_percent(share.nominal, 0),
					   percent_words(share, share.observed));
}

static const char *
bias_words(Share below, int bias)
{
	return format_text("%s of outcomes fall %s the median",
					   percent_words(below, bias > 0 ? below.observed : 1 - below.observed),
					   bias > 0 ? "below" : "above");
}

static const char *
fault_words(Share share, const char *if_above, const char *if_below)
{
	return format_text("%stoo %s", is_slight(share) ? "slightly " : "",
					   share.observed > share.nominal ? if_above : if_below);
}

static void
find(Verdict *verdict, const char *finding, const char *evidence)
{
	verdict->faulty = true;
	verdict->finding = finding;
	verdict->evidence = evidence;
}

/* Bias alone lowers coverage, so a biased forecast is narrow only if its PIT is spread out too. */
static void
find_bias(Verdict *verdict, const Evaluation *evaluation, int bias, Share coverage)
{
	const char *finding = fault_words(verdict->below_median, "high", "low");
	int width = excess_of(coverage);

	if (width > 0 || (width < 0 && variance_excess(evaluation) > 0))
		finding = format_text("%s and %s", finding, fault_words(coverage, "wide", "narrow"));
	find(verdict, finding,
		 format_text("%s, and %s", bias_words(verdict->below_median, bias),
					 coverage_words(coverage)));
}

static void
judge(Verdict *verdict, const Evaluation *evaluation, const PitBin *bins)
{
	int inner = excess_of(verdict->inside_50);
	int outer = excess_of(verdict->inside_90);
	int spread = variance_excess(evaluation);
	int bias = bias_of(verdict, evaluation);
	Share coverage = outer == 0 && inner != 0 ? verdict->inside_50 : verdict->inside_90;

	verdict->finding =
		evaluation->n < ENOUGH_CASES ? "too few cases to tell" : "consistent with calibration";
	verdict->evidence = coverage_words(coverage);

	if (bias != 0)
		find_bias(verdict, evaluation, bias, coverage);
	else if (inner * outer < 0)
		find(verdict, "wrong shape",
			 format_text("%s, but %s", coverage_words(verdict->inside_50), verdict->evidence));
	else if (inner != 0 || outer != 0)
		find(verdict, fault_words(coverage, "wide", "narrow"), verdict->evidence);
	else if (spread * (coverage.observed - coverage.nominal) < -ROUNDING)
		find(verdict, spread < 0 ? "too wide" : "too narrow",
			 format_text("%s, and the PIT histogram has %s", verdict->evidence,
						 spread < 0 ? "a hump" : "the shape of a U"));
	else if (spread != 0 || is_uneven(bins, evaluation->n))
		find(verdict, "wrong shape",
			 format_text("%s, but the PIT histogram is not flat", verdict->evidence));
}

Verdict
verdict_of(const Evaluation *evaluation, const PitBin *bins)
{
	int64_t n = evaluation->n;
	double below = 0;
	Verdict verdict;

	for (int i = 0; i < DEFAULT_PIT_BINS / 2; i++)
		below += bins[i].count;
	verdict = (Verdict){share_of(evaluation->coverage_50, 0.5, n),
						share_of(evaluation->coverage_90, 0.9, n),
						share_of(fmin(below / (double) n, 1), 0.5, n)};
	judge(&verdict, evaluation, bins);
	return verdict;
}
