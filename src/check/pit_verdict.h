/* The verdict on forecasts of a quantity, from the PIT or the ranks of their outcomes. */
#ifndef POOL_CHECK_PIT_VERDICT_H
#define POOL_CHECK_PIT_VERDICT_H

#include "check/finding.h"
#include "check/pit_histogram.h"

/* What is averaged over the cases: Legendre's polynomials of degree 1 to 6, and then shares. */
typedef enum MeasureId
{
	MEASURE_MEAN,
	MEASURE_VARIANCE,
	MEASURE_FIRST_SHAPE,
	MEASURE_BELOW_MEDIAN = 6,
	MEASURE_INSIDE_50,
	MEASURE_INSIDE_90,
	MEASURE_OUTERMOST, /* beyond a StatedPit's first or last level */
} MeasureId;

#define POLYNOMIALS 6
#define MEASURES 10

/* Part of a stored tally. Every term is scaled to lie between 0 and 1. */
typedef struct PitSums
{
	Sum cases;
	Sum ranks;  /* cases of ensembles */
	Sum counts; /* cases of a family of counts */
	Sum error;  /* of those: the outcome less the mean, in standard deviations */
	Sum squared_error;
	Sum outer_probability;
	Sum values[MEASURES];
	Sum doubts[MEASURES]; /* how far a value may be off, where the PIT has several readings */
	Sum squares[POLYNOMIALS];
	Sum bins[DEFAULT_PIT_BINS];
} PitSums;

/* A figure of the cases, beside what calibration makes of it. */
typedef struct Measure
{
	double observed;
	double nominal;
	double least; /* its test passes from here to there */
	double most;
} Measure;

typedef struct PitVerdict
{
	int64_t n;
	bool by_ranks; /* all the forecasts are ensembles */
	Finding finding;

	/* The first two as the mean of the PIT, and its mean squared distance from 1/2. */
	Measure measures[MEASURES];
	MeasureId evidence; /* one that shows the finding, and is out of its range if that is a fault */
	MeasureId contrary; /* one that says the opposite of the spread; else the same again */
	const PitBin *bins; /* DEFAULT_PIT_BINS of them */
} PitVerdict;

extern void pit_sums_add(PitSums *sums, const Forecast *forecast, double y);

/* There must be cases. The levels of all tests are multiplied by `allowance`. */
extern PitVerdict pit_verdict_of(const PitSums *sums, double allowance);

/* 1 if it is above its range, -1 if below, else 0. */
extern int measure_excess(Measure measure);

#endif
