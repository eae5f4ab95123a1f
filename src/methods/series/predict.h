/* Running an MA or GARCH model along a series, one forecast a step. */
#ifndef POOL_METHODS_SERIES_PREDICT_H
#define POOL_METHODS_SERIES_PREDICT_H

#include "model/method.h"

/* The recursion is kept in standard deviations, which span twice the range that variances do. */
typedef struct Recursion
{
	double theta;
	double root_omega;
	double root_alpha;
	double root_beta;
	double df;
	double first_stddev;
} Recursion;

typedef struct SeriesForecaster
{
	Recursion recursion;
	double mean; /* of the next value */
	double stddev;
} SeriesForecaster;

/* At the start of a series. */
extern SeriesForecaster series_forecaster(const Model *model);
extern bool same_recursion(const SeriesForecaster *a, const SeriesForecaster *b);

extern Dist *series_forecast(const SeriesForecaster *forecaster);

/* NaN is a missing value, whose innovation takes its expected value and its expected square. */
extern void series_observe(SeriesForecaster *forecaster, double r);

#endif
