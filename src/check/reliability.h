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

/* Neighbouring cases of a diagram. */
typedef struct EventGroup
{
	double lower;
	double upper;
	int64_t n;
	int64_t events;
	Sum expected; /* the sum of the probabilities */
} EventGroup;

/* The mean probability of a block that has cases. */
extern double block_forecast(const EventGroup *block);

/* The row for a block, with a binomial band that leaves out at most `tail` on each side. */
extern ReliabilityBin reliability_bin(const EventGroup *block, double tail);

extern void reliability_add(Tally *tally, double p, bool outcome);

/* For a caller with bins of its own, who must then disregard a group's edges. */
extern void reliability_add_to_bin(Tally *tally, int bin, double p, bool outcome);
extern EventGroup reliability_group(const Tally *tally, int bin);

/* One row for each of tally->cells. */
extern ReliabilityBin *reliability_rows(const Tally *tally);

#endif
