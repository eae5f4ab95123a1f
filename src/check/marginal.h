/* Marginal calibration: the mean forecast CDF beside the outcomes' empirical CDF. */
#ifndef POOL_CHECK_MARGINAL_H
#define POOL_CHECK_MARGINAL_H

#include "check/tally.h"
#include "forecast/forecast.h"

typedef struct MarginalPoint
{
	double threshold;
	double forecast;
	double observed;
} MarginalPoint;

extern void marginal_add(Tally *tally, const Forecast *forecast, double y);

/* One row for each of tally->cells, in the thresholds' own order. The tally must have cases. */
extern MarginalPoint *marginal_rows(const Tally *tally);

#endif
