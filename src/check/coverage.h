/* Quantile coverage: the CDF of the PIT at chosen levels. */
#ifndef POOL_CHECK_COVERAGE_H
#define POOL_CHECK_COVERAGE_H

#include "check/pit.h"
#include "check/tally.h"

typedef struct CoveragePoint
{
	double level;
	double observed;
} CoveragePoint;

extern void coverage_add(Tally *tally, Pit pit);

/* One row for each of tally->cells, in the levels' own order. The tally must have cases. */
extern CoveragePoint *coverage_rows(const Tally *tally);

#endif
