/* Forecasts of an event: those whose only possible values are 0 and 1, or classes 1 and 2. */
#ifndef POOL_CHECK_EVENT_H
#define POOL_CHECK_EVENT_H

#include "forecast/forecast.h"

typedef struct EventCase
{
	double p;
	bool happened;
} EventCase;

/* False for any other forecast or outcome, and for draws and quantiles, whatever their values. */
extern bool event_case_of(const Forecast *forecast, double y, EventCase *event);

/*
 * The first bin is for a probability of 0 alone, and the last for 1. Between them the bins are
 * equal in asinh(logit p), which resolves both rare events and those near 1/2.
 */
extern int odds_bin_of(double p, int bins);

#endif
