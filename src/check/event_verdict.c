/*
 * Cox's tests of the intercept and the slope in a logistic regression of the outcome on the log
 * odds, and a chi-squared test for any other pattern. All treat a bin's count as binomial, which
 * overstates its variance a little. Weights and groups depend on the probabilities alone.
 */
#include "check/event_verdict.h"

#include <float.h>

/* Of the intercept and of the slope, and of the chi-squared test. Together they make 2.5%. */
#define MAIN_LEVEL 0.01
#define MINOR_LEVEL 0.005

#define MAX_GROUPS 10
#define LEAST_GROUP_VARIANCE 4

/* Log odds beyond this weigh no more in the slope. */
#define LARGEST_WEIGHT 12

#define BISECTIONS 30
#define MAX_DOUBLINGS 64

/* A bin that has cases, of probabilities other than 0 and 1. */
typedef struct Cell
{
	double n;
	double p;
	double log_odds;
	double surplus; /* events, less those expected */
	double variance;
	double weight; /* in the test at hand */
} Cell;

typedef struct Cells
{
	Cell at[VERDICT_ODDS_BINS];
	int count;
	double variance;
} Cells;

void
event_sums_add(EventSums *sums, EventCase event)
{
	OddsBin *bin = &sums->bins[odds_bin_of(event.p, VERDICT_ODDS_BINS)];
	double error = event.happened - event.p;

	sum_add(&bin->cases, 1);
	sum_add(&bin->expected, event.p);
	sum_add(&bin->events, event.happened);
	if (event.p > 0 && event.p < 1)
		sum_add(&sums->squared_error, error * error);
}

static OddsBin
total_of(const EventSums *sums, bool with_certain)
{
	OddsBin total = {{0}};

	for (int i = !with_certain; i < VERDICT_ODDS_BINS - !with_certain; i++)
	{
		sum_merge(&total.cases, sums->bins[i].cases);
		sum_merge(&total.expected, sums->bins[i].expected);
		sum_merge(&total.events, sums->bins[i].events);
	}
	return total;
}

double
event_sums_cases(const EventSums *sums, bool with_certain)
{
	return total_of(sums, with_certain).cases.value;
}

static Frequency
frequency_of(double n, double expected, double events)
{
	return (Frequency){(int64_t) n, fmin(expected / n, 1), fmin(fmax(events / n, 0), 1)};
}

static void
gather_cells(Cells *cells, const EventSums *sums)
{
	for (const OddsBin *bin = sums->bins + 1; bin < sums->bins + VERDICT_ODDS_BINS - 1; bin++)
	{
		double n = bin->cases.value;
		double p;

		if (n < 1)
			continue;
		p = fmin(fmax(bin->expected.value / n, DBL_MIN), 1 - DBL_EPSILON / 2);
		cells->at[cells->count++] =
			(Cell){n, p, log(p / (1 - p)), fmin(bin->events.value, n) - n * p, n * p * (1 - p), 1};
		cells->variance += n * p * (1 - p);
	}
}

/* The weighted surplus to expect if each cell's log odds are higher by `tilt` times its weight. */
static double
tilted_surplus(const Cells *cells, double tilt)
{
	double surplus = 0;

	for (const Cell *cell = cells->at; cell < cells->at + cells->count; cell++)
		surplus += cell->n * cell->weight *
				   (1 / (1 + exp(-cell->log_odds - tilt * cell->weight)) - cell->p);
	return surplus;
}

static double
log1p_exp(double x)
{
	return fmax(x, 0) + log1p(exp(-fabs(x)));
}

/* Twice the log likelihood ratio of the tilt that explains this surplus. */
static double
deviance_of(const Cells *cells, double surplus)
{
	double near = 0;
	double far = copysign(1, surplus);
	double gain;

	for (int i = 0; i < MAX_DOUBLINGS && fabs(tilted_surplus(cells, far)) < fabs(surplus); i++)
		far *= 2;
	for (int i = 0; i < BISECTIONS; i++)
	{
		double middle = (near + far) / 2;

		*(fabs(tilted_surplus(cells, middle)) < fabs(surplus) ? &near : &far) = middle;
	}
	gain = near * surplus;
	for (const Cell *cell = cells->at; cell < cells->at + cells->count; cell++)
		gain -= cell->n * (log1p_exp(cell->log_odds + near * cell->weight) -
						   log1p_exp(cell->log_odds) - cell->p * near * cell->weight);
	return 2 * gain;
}

/*
 * 1 or -1 if the weighted surplus is too far from zero, else 0. A normal approximation would fail
 * for rare events, hence the likelihood ratio; and without the half step, for few cases.
 */
static int
weighted_excess(const Cells *cells, double level)
{
	double limit = normal_limit(level);
	double surplus = 0;
	double variance = 0;
	double half_step;

	for (const Cell *cell = cells->at; cell < cells->at + cells->count; cell++)
	{
		surplus += cell->weight * cell->surplus;
		variance += cell->weight * cell->weight * cell->variance;
	}
	half_step = sqrt(variance / cells->variance) / 2;
	if (!(fabs(surplus) > half_step) ||
		!(deviance_of(cells, surplus - copysign(half_step, surplus)) > limit * limit))
		return 0;
	return surplus > 0 ? 1 : -1;
}

/* Centred, so that bias alone gives no slope. */
static void
weigh_by_log_odds(Cells *cells)
{
	double centre = 0;

	for (Cell *cell = cells->at; cell < cells->at + cells->count; cell++)
	{
		cell->weight = fmin(fmax(cell->log_odds, -LARGEST_WEIGHT), LARGEST_WEIGHT);
		centre += cell->weight * (cell->variance / cells->variance);
	}
	for (Cell *cell = cells->at; cell < cells->at + cells->count; cell++)
		cell->weight -= centre;
}

/* Neighbours are grouped until their count is nearly normal. What is left joins the last group. */
static bool
is_uneven(const Cells *cells, double level)
{
	double least = fmax(cells->variance / MAX_GROUPS, LEAST_GROUP_VARIANCE);
	double left = cells->variance;
	double surplus = 0;
	double variance = 0;
	double chi_squared = 0;
	int groups = 0;

	for (int i = 0; i < cells->count; i++)
	{
		surplus += cells->at[i].surplus;
		variance += cells->at[i].variance;
		left -= cells->at[i].variance;
		if (i + 1 < cells->count && (variance < least || left < LEAST_GROUP_VARIANCE))
			continue;
		chi_squared += surplus * surplus / variance;
		groups++;
		surplus = variance = 0;
	}
	return groups > 1 &&
		   rmath_gamma_tail(chi_squared / 2, groups / 2.0, TAIL_UPPER, SCALE_PLAIN) < level;
}

/*
 * The run of cells that is most standard errors off. With a slope of 1 or -1 it lies on one side of
 * the centre, and is off in the way that such a slope explains.
 */
static Frequency
plainest_run(const Cells *cells, int slope)
{
	Frequency plainest = {0};
	double most = -INFINITY;

	for (const Cell *first = cells->at; first < cells->at + cells->count; first++)
	{
		Cell run = {0};
		double expected = 0;
		double weighted = 0;

		for (const Cell *cell = first; cell < cells->at + cells->count; cell++)
		{
			double weight = slope != 0 ? slope * cell->weight : 1;
			double errors;

			if (slope != 0 && cell->weight * first->weight < 0)
				break;
			run.n += cell->n;
			run.surplus += cell->surplus;
			run.variance += weight * weight * cell->variance;
			expected += cell->n * cell->p;
			weighted += weight * cell->surplus;

			/* The added variance keeps one surprise from outshining a pattern. */
			errors =
				(slope != 0 ? weighted : fabs(weighted)) / sqrt(run.variance + weight * weight);
			if (errors > most && (slope == 0 || weighted * weight * run.surplus > 0) &&
				fabs(run.surplus) > 0)
			{
				most = errors;
				plainest = frequency_of(run.n, expected, expected + run.surplus);
			}
		}
	}
	return plainest;
}

static void
find(EventVerdict *verdict, Finding finding, Frequency evidence)
{
	verdict->finding = finding;
	verdict->evidence = evidence.n > 0 ? evidence : verdict->overall;
}

/* Bold forecasts err more than they say, so their bias is judged by their own errors. */
static void
judge(EventVerdict *verdict, Cells *cells, double allowance)
{
	double n = (double) verdict->overall.n;
	int bias = weighted_excess(cells, allowance * MAIN_LEVEL);
	int slope;

	weigh_by_log_odds(cells);
	slope = cells->count > 1 ? weighted_excess(cells, allowance * MAIN_LEVEL) : 0;
	if (slope < 0 || verdict->ruled_out > 0)
		bias = lean_of(n * (verdict->overall.observed - verdict->overall.forecast),
					   n * verdict->brier, n, normal_limit(MAIN_LEVEL));

	if (bias != 0)
		find(verdict, bias > 0 ? FINDING_TOO_LOW : FINDING_TOO_HIGH, verdict->overall);
	else if (verdict->ruled_out > 0)
		find(verdict, FINDING_TOO_BOLD, verdict->overall);
	else if (slope != 0)
		find(verdict, slope > 0 ? FINDING_TOO_TIMID : FINDING_TOO_BOLD, plainest_run(cells, slope));
	else if (is_uneven(cells, allowance * MINOR_LEVEL))
		find(verdict, FINDING_MISCALIBRATED, plainest_run(cells, 0));
	else
		find(verdict, FINDING_CALIBRATED, verdict->overall);
}

EventVerdict
event_verdict_of(const EventSums *sums, bool with_certain, double allowance)
{
	const OddsBin *never = &sums->bins[0];
	const OddsBin *always = &sums->bins[VERDICT_ODDS_BINS - 1];
	OddsBin total = total_of(sums, with_certain);
	double ruled_out =
		with_certain ? never->events.value + always->cases.value - always->events.value : 0;
	Cells cells = {0};
	EventVerdict verdict = {
		.overall = frequency_of(total.cases.value, total.expected.value, total.events.value),
		.ruled_out = (int64_t) ruled_out,
		.with_certain = with_certain,
		.brier = fmin(fmax(sums->squared_error.value + ruled_out, 0) / total.cases.value, 1),
	};

	gather_cells(&cells, sums);
	judge(&verdict, &cells, allowance);
	return verdict;
}
