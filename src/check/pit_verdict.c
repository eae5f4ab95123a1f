/* Neyman's smooth test, component by component, and binomial tests of four shares. */
#include "check/pit_verdict.h"

#include "check/band.h"
#include "check/stated_pit.h"

/* Of the mean and the variance, and of each of the other eight. Together they make 2.4%. */
#define MAIN_LEVEL 0.008
#define MINOR_LEVEL 0.001

/* On fewer, a sum of the higher polynomials is far from normal. */
#define CASES_FOR_SHAPE 20

/* In standard deviations. */
#define LARGEST_ERROR 128

/* Of a mean of terms between 0 and 1. */
#define ROUNDING 1e-12

/* Adds `weight` times each polynomial at u, by Bonnet's recursion. */
static void
add_polynomials(double u, double weight, double *values)
{
	double x = 2 * u - 1;
	double before = 1;
	double value = x;

	for (int k = 1; k <= POLYNOMIALS; k++)
	{
		double next = ((2 * k + 1) * x * value - k * before) / (k + 1);

		values[k - 1] += weight * value;
		before = value;
		value = next;
	}
}

/* Gauss's rule of four points is exact for these, and loses nothing on a narrow range. */
static void
add_mean_polynomials(Pit pit, double *values)
{
	static const double nodes[] = {0.3399810435848563, 0.8611363115940526};
	static const double weights[] = {0.6521451548625461, 0.3478548451374538};
	double middle = (pit.from + pit.to) / 2;
	double reach = (pit.to - pit.from) / 2;

	if (reach == 0)
	{
		add_polynomials(middle, 1, values);
		return;
	}
	for (int i = 0; i < COUNT_OF(nodes); i++)
	{
		add_polynomials(middle - reach * nodes[i], weights[i] / 2, values);
		add_polynomials(middle + reach * nodes[i], weights[i] / 2, values);
	}
}

/* `values` start as zeros, and end between 0 and 1. */
static void
measure_reading(const StatedPit *stated, Pit pit, double *values)
{
	add_mean_polynomials(pit, values);
	for (int i = 0; i < POLYNOMIALS; i++)
		values[i] = fmin(fmax((1 + values[i]) / 2, 0), 1);

	/* An outcome at the very median counts half on each side. */
	values[MEASURE_BELOW_MEDIAN] =
		(pit_share_between(pit, 0, 0.5) + 1 - pit_share_between(pit, 0.5, 1)) / 2;
	values[MEASURE_INSIDE_50] = pit_share_between(pit, 0.25, 0.75);
	values[MEASURE_INSIDE_90] = pit_share_between(pit, 0.05, 0.95);
	values[MEASURE_OUTERMOST] = 1 - pit_share_between(pit, stated->first_level, stated->last_level);
}

static Pit
shifted(Pit pit, double by)
{
	return (Pit){fmin(fmax(pit.from + by, 0), 1), fmin(fmax(pit.to + by, 0), 1)};
}

/* The mean and the variance of ranks are right whatever the weights, and need no slack. */
static void
add_slack(PitSums *sums, const StatedPit *stated, const double *values)
{
	double lower[MEASURES] = {0};
	double higher[MEASURES] = {0};

	measure_reading(stated, shifted(stated->readings[0], -stated->slack), lower);
	measure_reading(stated, shifted(stated->readings[0], stated->slack), higher);
	for (int i = MEASURE_FIRST_SHAPE; i < MEASURES; i++)
		sum_add(&sums->doubts[i], fmax(fabs(lower[i] - values[i]), fabs(higher[i] - values[i])));
}

static void
add_measures(PitSums *sums, const StatedPit *stated)
{
	double values[MAX_PIT_READINGS][MEASURES] = {{0}};

	for (int j = 0; j < stated->count; j++)
	{
		measure_reading(stated, stated->readings[j], values[j]);
		pit_add_to_bins(sums->bins, DEFAULT_PIT_BINS, stated->readings[j], 1.0 / stated->count);
	}
	for (int i = 0; i < MEASURES; i++)
	{
		double least = values[0][i];
		double most = least;

		for (int j = 1; j < stated->count; j++)
		{
			least = fmin(least, values[j][i]);
			most = fmax(most, values[j][i]);
		}
		sum_add(&sums->values[i], (least + most) / 2);
		if (least < most)
			sum_add(&sums->doubts[i], (most - least) / 2);
		if (i < POLYNOMIALS)
			sum_add(&sums->squares[i], (least + most - 1) * (least + most - 1));
	}
	if (stated->slack > 0)
		add_slack(sums, stated, values[0]);
}

static void
add_error_of_count(PitSums *sums, const Forecast *forecast, double y)
{
	Moments moments = forecast_moments(forecast);
	double error = (y - moments.mean) / (double) sqrtl(moments.variance) / LARGEST_ERROR;

	error = isnan(error) ? 0 : fmin(fmax(error, -1), 1);
	sum_add(&sums->counts, 1);
	sum_add(&sums->error, (1 + error) / 2);
	sum_add(&sums->squared_error, error * error);
}

void
pit_sums_add(PitSums *sums, const Forecast *forecast, double y)
{
	StatedPit stated = stated_pit_of(forecast, y);

	sum_add(&sums->cases, 1);
	sum_add(&sums->ranks, stated.is_rank);
	sum_add(&sums->outer_probability, 1 - (stated.last_level - stated.first_level));
	add_measures(sums, &stated);
	if (forecast->lattice == 1 && forecast->n_children == 0)
		add_error_of_count(sums, forecast, y);
}

/*
 * Point masses make the terms vary less than those of a uniform PIT: for rare counts, far less. So
 * the variance is at most the terms' own squares, plus as much as the sum is off, which stands for
 * large terms that were due and did not come. For a Poisson count that is the score test.
 */
static Measure
polynomial_measure(const PitSums *sums, int id, double level)
{
	double n = sums->cases.value;
	double sum = 2 * sums->values[id].value - n;
	double variance = fmin(n / (2 * id + 3), sums->squares[id].value + fabs(sum));
	double reach = (normal_limit(level) * sqrt(variance) + 2 * sums->doubts[id].value) / n;

	return (Measure){sum / n, 0, -fmin(reach, 1), fmin(reach, 1)};
}

static Measure
rescaled(Measure measure, double nominal, double scale)
{
	return (Measure){nominal + scale * measure.observed, nominal,
					 fmax(nominal + scale * measure.least, 0), nominal + scale * measure.most};
}

static Measure
share_measure(const PitSums *sums, MeasureId id, double nominal, double level)
{
	double n = sums->cases.value;
	double doubt = sums->doubts[id].value;
	Band band = binomial_range((int64_t) n, nominal, level / 2);

	return (Measure){fmin(sums->values[id].value / n, 1), nominal,
					 fmax((band.lower - doubt) / n, 0), fmin((band.upper + doubt) / n, 1)};
}

static void
take_measures(Measure *measures, const PitSums *sums, double allowance)
{
	double nominal[MEASURES] = {
		[MEASURE_BELOW_MEDIAN] = 0.5,
		[MEASURE_INSIDE_50] = 0.5,
		[MEASURE_INSIDE_90] = 0.9,
		[MEASURE_OUTERMOST] = fmin(sums->outer_probability.value / sums->cases.value, 1),
	};

	for (int id = 0; id < MEASURES; id++)
	{
		double level = allowance * (id < MEASURE_FIRST_SHAPE ? MAIN_LEVEL : MINOR_LEVEL);

		measures[id] = id < POLYNOMIALS ? polynomial_measure(sums, id, level)
										: share_measure(sums, id, nominal[id], level);
	}
	measures[MEASURE_MEAN] = rescaled(measures[MEASURE_MEAN], 0.5, 0.5);
	measures[MEASURE_VARIANCE] = rescaled(measures[MEASURE_VARIANCE], 1.0 / 12, 1.0 / 6);
}

int
measure_excess(Measure measure)
{
	return (measure.observed > measure.most + ROUNDING) -
		   (measure.observed < measure.least - ROUNDING);
}

/* 1 if the measure finds the forecasts too wide, -1 if too narrow, else 0. */
static int
width_by(const PitVerdict *verdict, MeasureId id)
{
	int excess = measure_excess(verdict->measures[id]);

	return id == MEASURE_INSIDE_50 || id == MEASURE_INSIDE_90 ? excess : -excess;
}

/* Ensembles and a few quantiles have no 90% interval of their own, so their range speaks first. */
static void
judge_spread(PitVerdict *verdict)
{
	bool range_first =
		verdict->by_ranks || verdict->measures[MEASURE_OUTERMOST].nominal > 0.1 + 1e-6;
	MeasureId order[] = {range_first ? MEASURE_OUTERMOST : MEASURE_INSIDE_90, MEASURE_INSIDE_90,
						 MEASURE_INSIDE_50, MEASURE_OUTERMOST, MEASURE_VARIANCE};
	int found = 0;

	verdict->evidence = verdict->contrary = order[0];
	for (int i = 0; i < COUNT_OF(order); i++)
	{
		int width = width_by(verdict, order[i]);

		if (found == 0 && width != 0)
		{
			found = width;
			verdict->finding = width > 0 ? FINDING_TOO_WIDE : FINDING_TOO_NARROW;
			verdict->evidence = verdict->contrary = order[i];
		}
		else if (width * found < 0)
		{
			verdict->finding = FINDING_MISCALIBRATED;
			verdict->contrary = order[i];
			return;
		}
	}
}

/*
 * Whether the outcomes lean this way, whatever the forecasts' spread. Counts are skewed, so a wrong
 * spread about the right mean moves their median: there the errors of the means must agree.
 */
static bool
outcomes_lean(const PitSums *sums, int side)
{
	double n = sums->cases.value;
	double limit = normal_limit(MAIN_LEVEL);

	if (sums->counts.value == n &&
		lean_of(2 * sums->error.value - n, sums->squared_error.value, n, limit) != side)
		return false;
	return lean_of(2 * sums->values[MEASURE_MEAN].value - n, sums->squares[MEASURE_MEAN].value, n,
				   limit) == side;
}

/* Overrules what was found of the spread. */
static void
judge_bias(PitVerdict *verdict, const PitSums *sums)
{
	int by_mean = measure_excess(verdict->measures[MEASURE_MEAN]);
	int by_median = -measure_excess(verdict->measures[MEASURE_BELOW_MEDIAN]);
	int side = by_mean != 0 ? by_mean : by_median;
	bool stands_alone = by_mean != 0 && verdict->finding == FINDING_CALIBRATED;

	if (side == 0 || !(stands_alone || outcomes_lean(sums, side)))
		return;
	verdict->finding = side > 0 ? FINDING_TOO_LOW : FINDING_TOO_HIGH;
	verdict->evidence = verdict->contrary = by_median == side ? MEASURE_BELOW_MEDIAN : MEASURE_MEAN;
}

static void
judge_shape(PitVerdict *verdict)
{
	int first = verdict->n >= CASES_FOR_SHAPE ? MEASURE_FIRST_SHAPE : MEASURE_BELOW_MEDIAN;

	for (int id = first; id <= MEASURE_BELOW_MEDIAN; id++)
	{
		if (measure_excess(verdict->measures[id]) == 0)
			continue;
		verdict->finding = FINDING_MISCALIBRATED;
		verdict->evidence = verdict->contrary = id;
	}
}

PitVerdict
pit_verdict_of(const PitSums *sums, double allowance)
{
	PitVerdict verdict = {(int64_t) sums->cases.value, sums->ranks.value == sums->cases.value};

	verdict.bins = pit_bin_rows(sums->bins, DEFAULT_PIT_BINS, verdict.n);
	take_measures(verdict.measures, sums, allowance);
	judge_spread(&verdict);
	judge_bias(&verdict, sums);
	if (verdict.finding == FINDING_CALIBRATED)
		judge_shape(&verdict);
	return verdict;
}
