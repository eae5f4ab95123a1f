/* Reliability diagrams of probability forecasts: their rows, and the diagram in equal bins. */
#ifndef POOL_CHECK_RELIABILITY_H
#define POOL_CHECK_RELIABILITY_H

#include "check/tally.h"

/* In an empty bin, which only equal bins can have, the last four members are NaN. */
typedef struct ReliabilityBin
{
	double lower;
	double upper;
	int64_t n;
	double forecast;
	double observed;
	double band_lower; /* of `observed` */
	double band_upper;
} ReliabilityBin;

/* The row for n cases, given the sums of their probabilities and of their outcomes. */
extern ReliabilityBin reliability_bin(double lower, double upper, int64_t n, double expected,
									  double events);

extern Tally *reliability_create(Arena *arena, int bins);
extern void reliability_add(Tally *tally, double p, bool outcome);

/* One row for each of tally->cells. */
extern ReliabilityBin *reliability_rows(const Tally *tally);

#endif
