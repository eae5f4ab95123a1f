/* What lies between two points of a forecast. */
#ifndef POOL_FORECAST_INTERVAL_H
#define POOL_FORECAST_INTERVAL_H

#include "forecast/forecast.h"

/* A point with its split, tails included. */
typedef struct Cut
{
	double x;
	Split split;
} Cut;

/* `want` is added to WANT_TAILS. */
extern Cut cut_at(const Forecast *forecast, double x, unsigned want);

/* P(from < Y < to), to nearly all its digits however small it is beside the tails. */
extern Wide probability_between(const Forecast *forecast, const Cut *from, const Cut *to);

/* The first point of the support at or above x, and the last at or below it. There must be one. */
extern double support_from(const Forecast *forecast, double x);
extern double support_to(const Forecast *forecast, double x);

#endif
