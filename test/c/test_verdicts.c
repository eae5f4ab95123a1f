/* In seeded simulations, calibrated forecasters are called so, and each fault gets its name. */
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>

#include "plot/verdict_text.h"

/* How a forecaster is off, on the scale of a standard normal outcome or of log odds. */
typedef struct Fault
{
	double shift;
	double spread;
} Fault;

static const Fault no_fault = {0, 1};

/* Makes a forecast and draws its outcome. `size` is a number of draws, a mean or a base rate. */
typedef Dist *(*Forecaster)(double size, Fault fault, double *y);

#define MAKE(family, ...) dist_make(FAMILY_##family, (DistArg[MAX_ARGUMENTS]){__VA_ARGS__})

static double
quantile_of(const Dist *dist, double level)
{
	Forecast forecast;

	forecast_open(&forecast, dist);
	return forecast_quantile(&forecast, level_of(level));
}

static double
poisson_draw(double mean)
{
	double time = -log(random_uniform());
	int count = 0;

	while (time < mean)
	{
		time -= log(random_uniform());
		count++;
	}
	return count;
}

static Dist *
normal(double size, Fault fault, double *y)
{
	*y = random_normal();
	return dist_make_normal(fault.shift, fault.spread);
}

/* Mostly zero if `size` is large. */
static Dist *
censored(double size, Fault fault, double *y)
{
	*y = fmax(random_normal() - size, 0);
	return MAKE(CENSORED, DIST_ARG(dist_make_normal(fault.shift - size, fault.spread)),
				NUMBER_ARG(0));
}

/* Too narrow a forecast meets outcomes whose mean varies. */
static Dist *
counts(double mean, Fault fault, double *y)
{
	*y = poisson_draw(fault.spread < 1 ? -mean * log(random_uniform()) : mean);
	if (fault.spread > 1)
		return MAKE(NEGATIVE_BINOMIAL, NUMBER_ARG(mean), NUMBER_ARG(2));
	return MAKE(POISSON, NUMBER_ARG(mean * exp(fault.shift)));
}

static Dist *
draws_above(int count, double least, Fault fault, double *y)
{
	double draws[51];

	for (int i = 0; i < count; i++)
		draws[i] = fmax(fault.shift + fault.spread * random_normal(), least);
	*y = fmax(random_normal(), least);
	return MAKE(SAMPLE, NUMBERS_ARG(draws, count));
}

/* Of varying size if that is 0. */
static Dist *
ensemble(double size, Fault fault, double *y)
{
	return draws_above(size > 0 ? (int) size : 5 + random_below(47), -INFINITY, fault, y);
}

static Dist *
tied_ensemble(double size, Fault fault, double *y)
{
	return draws_above((int) size, 0.8, fault, y);
}

static Dist *
pooled_ensembles(double size, Fault fault, double *y)
{
	const Dist *parts[] = {ensemble(5, fault, y), ensemble(size, fault, y)};

	return MAKE(TLP, DISTS_ARG(parts, 2));
}

static Dist *
quantiles_of(const Dist *dist)
{
	double levels[] = {0.1, 0.25, 0.5, 0.75, 0.9};
	double values[COUNT_OF(levels)];

	for (int i = 0; i < COUNT_OF(levels); i++)
		values[i] = quantile_of(dist, levels[i]);
	return MAKE(QUANTILES, NUMBERS_ARG(levels, COUNT_OF(levels)),
				NUMBERS_ARG(values, COUNT_OF(levels)));
}

/* Of a lognormal, which the rule between and beyond quantiles does not reproduce. */
static Dist *
quantiles(double size, Fault fault, double *y)
{
	*y = exp(random_normal());
	return quantiles_of(MAKE(LOGNORMAL, NUMBER_ARG(fault.shift), NUMBER_ARG(fault.spread)));
}

static Dist *
count_quantiles(double mean, Fault fault, double *y)
{
	return quantiles_of(counts(mean, fault, y));
}

static Dist *
bins(double size, Fault fault, double *y)
{
	double edges[] = {0, 1, 50};
	double probs[] = {1 - exp(-1), exp(-1)};

	*y = -log(random_uniform());
	return MAKE(HISTOGRAM, NUMBERS_ARG(edges, 3), NUMBERS_ARG(probs, 2));
}

static Dist *
event_at(double log_odds, Fault fault, double *y)
{
	*y = random_uniform() < 1 / (1 + exp(-log_odds));
	return MAKE(BERNOULLI, NUMBER_ARG(1 / (1 + exp(-fault.shift - log_odds / fault.spread))));
}

static Dist *
events(double rate, Fault fault, double *y)
{
	return event_at(log(rate / (1 - rate)) + 1.5 * random_normal(), fault, y);
}

/* At log odds of plus or minus `size`. */
static Dist *
two_odds(double size, Fault fault, double *y)
{
	return event_at(random_below(2) ? size : -size, fault, y);
}

/* In tenths, with 0 and 1. A shift makes a wave that has no bias and little slope. */
static Dist *
tenths(double size, Fault fault, double *y)
{
	int tenth = random_below(11);
	double wave = tenth % 10 == 0 ? 0 : tenth % 2 == 0 ? fault.shift : -0.8 * fault.shift;

	*y = random_uniform() < tenth / 10.0 + wave;
	return MAKE(BERNOULLI, NUMBER_ARG(tenth / 10.0));
}

static Dist *
mixture(double size, Fault fault, double *y)
{
	static const Forecaster kinds[] = {normal, ensemble, events, censored};
	static const double sizes[] = {0, 7, 0.3, 0};
	int kind = random_below(COUNT_OF(kinds));

	return kinds[kind](sizes[kind], fault, y);
}

/* Outcomes in two clumps, with the forecast's mean and about its spread. */
static Dist *
clumps(double size, Fault fault, double *y)
{
	*y = (random_below(2) ? 0.8 : -0.8) + 0.3 * random_normal();
	return dist_make_normal(0, 1);
}

typedef struct Study
{
	const char *name;
	Forecaster forecaster;
	double size;
	Fault fault;
	int n;
	Finding finding;
} Study;

#define STUDY(forecaster, ...)                                                                     \
	{                                                                                              \
#forecaster, forecaster, __VA_ARGS__                                                       \
	}

static double
share_found(Study study, int samples)
{
	int found = 0;

	for (int sample = 0; sample < samples; sample++)
	{
		Tally *tally = tally_create(NULL, TALLY_VERDICT, VERDICT_CELLS, NULL);

		for (int i = 0; i < study.n; i++)
		{
			Forecast forecast;
			double y;

			forecast_open(&forecast, study.forecaster(study.size, study.fault, &y));
			verdict_add(tally, &forecast, y);
		}
		found += verdict_of(tally).finding == study.finding;
		plain_host_reset();
	}
	printf("# %s(%g), %d cases: %s in %d of %d\n", study.name, study.size, study.n,
		   finding_name(study.finding), found, samples);
	return (double) found / samples;
}

static const Study shapes[] = {
	STUDY(normal, 0),
	STUDY(censored, 0),
	STUDY(censored, 2),
	STUDY(counts, 0.02),
	STUDY(counts, 0.5),
	STUDY(counts, 20),
	STUDY(ensemble, 5),
	STUDY(ensemble, 11),
	STUDY(ensemble, 51),
	STUDY(ensemble, 0),
	STUDY(tied_ensemble, 8),
	STUDY(pooled_ensembles, 5),
	STUDY(quantiles, 0),
	STUDY(count_quantiles, 2),
	STUDY(bins, 0),
	STUDY(events, 0.5),
	STUDY(events, 0.003),
	STUDY(two_odds, 0.02),
	STUDY(two_odds, 6),
	STUDY(tenths, 0),
	STUDY(mixture, 0),
	STUDY(pooled_ensembles, 20),
	STUDY(pooled_ensembles, 1),
};

/* A true rate of 97.5% falls below 95% in fewer than one of 500 such trials. */
static void
calibrated_forecasters_pass(void)
{
	static const int sizes[] = {6, 25, 120};

	for (int i = 0; i < COUNT_OF(shapes); i++)
		for (int j = 0; j < COUNT_OF(sizes); j++)
		{
			Study study = {shapes[i].name, shapes[i].forecaster, shapes[i].size, no_fault,
						   sizes[j]};

			CHECK(share_found(study, 400) >= 0.95, "%s(%g) of %d", study.name, study.size, study.n);
		}
}

/* A flaw in the method would show in every sample of this size, and chance seldom in two. */
static void
long_records_pass(void)
{
	for (int i = 0; i < COUNT_OF(shapes); i++)
	{
		Study study = {shapes[i].name, shapes[i].forecaster, shapes[i].size, no_fault, 30000};

		CHECK(share_found(study, 1) == 1 || share_found(study, 1) == 1, "%s(%g)", study.name,
			  study.size);
	}
}

static void
faults_are_named(void)
{
	static const Study studies[] = {
		STUDY(normal, 0, {0.3, 1}, 250, FINDING_TOO_HIGH),
		STUDY(normal, 0, {-2.5, 1}, 6, FINDING_TOO_LOW),
		STUDY(normal, 0, {0, 1.3}, 250, FINDING_TOO_WIDE),
		STUDY(normal, 0, {0, 0.75}, 250, FINDING_TOO_NARROW),
		STUDY(normal, 0, {0, 0.2}, 250, FINDING_TOO_NARROW),
		STUDY(normal, 0, {0.5, 3}, 150, FINDING_TOO_HIGH),
		STUDY(normal, 0, {-0.4, 0.4}, 250, FINDING_TOO_LOW),
		STUDY(clumps, 0, {0, 1}, 250, FINDING_MISCALIBRATED),
		STUDY(censored, 0, {0.4, 1}, 250, FINDING_TOO_HIGH),
		STUDY(counts, 0.1, {-1, 1}, 600, FINDING_TOO_LOW),
		STUDY(counts, 5, {0.15, 1}, 250, FINDING_TOO_HIGH),
		STUDY(counts, 5, {0, 0.5}, 400, FINDING_TOO_NARROW),
		STUDY(counts, 8, {0, 2}, 400, FINDING_TOO_WIDE),
		STUDY(ensemble, 5, {0, 0.65}, 250, FINDING_TOO_NARROW),
		STUDY(ensemble, 11, {0, 1.4}, 250, FINDING_TOO_WIDE),
		STUDY(ensemble, 0, {-0.35, 1}, 250, FINDING_TOO_LOW),
		STUDY(pooled_ensembles, 20, {0, 0.7}, 250, FINDING_TOO_NARROW),
		STUDY(tied_ensemble, 8, {0.5, 1}, 250, FINDING_TOO_HIGH),
		STUDY(quantiles, 0, {0, 0.7}, 250, FINDING_TOO_NARROW),
		STUDY(quantiles, 0, {0.35, 1}, 250, FINDING_TOO_HIGH),
		STUDY(count_quantiles, 10, {-0.3, 1}, 250, FINDING_TOO_LOW),
		STUDY(events, 0.5, {0.6, 1}, 400, FINDING_TOO_HIGH),
		STUDY(events, 0.02, {-1, 1}, 600, FINDING_TOO_LOW),
		STUDY(events, 0.5, {0, 1.8}, 400, FINDING_TOO_TIMID),
		STUDY(events, 0.5, {0, 0.6}, 400, FINDING_TOO_BOLD),
		STUDY(two_odds, 1, {0, 0.02}, 100, FINDING_TOO_BOLD),
		STUDY(tenths, 0, {0.12, 1}, 1200, FINDING_MISCALIBRATED),
		STUDY(mixture, 0, {0.4, 1}, 300, FINDING_TOO_HIGH),
	};

	for (int i = 0; i < COUNT_OF(studies); i++)
		CHECK(share_found(studies[i], 60) >= 0.85, "study %d, of %s", i + 1, studies[i].name);
}

/* Just inside and just outside a range, however narrow. */
static void
figures_agree_with_their_tests(void)
{
	for (int i = 0; i < 2000; i++)
	{
		double most = 0.5 + random_log_uniform(1e-5, 0.3);
		double observed = most + (i % 2 == 0 ? 1 : -1) * random_log_uniform(1e-10, 1e-5);
		PitVerdict verdict = {.measures[MEASURE_INSIDE_50] = {observed, 0.5, 1 - most, most}};
		MeasureText text = measure_text(&verdict, MEASURE_INSIDE_50);

		CHECK((strtod(text.observed, NULL) > strtod(text.most, NULL)) == (i % 2 == 0),
			  "%s beside %s", text.observed, text.most);
	}
}

void
run_tests(void)
{
	RUN(calibrated_forecasters_pass);
	RUN(long_records_pass);
	RUN(faults_are_named);
	RUN(figures_agree_with_their_tests);
}
