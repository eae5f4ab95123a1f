/* The histogram of the PIT or of ranks, in equal bins. */
#ifndef POOL_CHECK_PIT_HISTOGRAM_H
#define POOL_CHECK_PIT_HISTOGRAM_H

#include "check/pit.h"
#include "check/tally.h"

#define DEFAULT_PIT_BINS 10

typedef struct PitBin
{
	int bin; /* from 1 */
	double lower;
	double upper;
	double count; /* fractional where point masses straddle bins */
	double density;
	double band_lower; /* of the density */
	double band_upper;
} PitBin;

extern void pit_histogram_add(Tally *tally, Pit pit);

/* One row for each of tally->cells. The tally must have cases. */
extern PitBin *pit_histogram_rows(const Tally *tally);

/* The same two, for counts that are part of another tally. */
extern void pit_add_to_bins(Sum *counts, int bins, Pit pit, double weight);
extern PitBin *pit_bin_rows(const Sum *counts, int bins, int64_t cases);

#endif
