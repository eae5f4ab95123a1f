/* Fitting an MA(1) or a GARCH(1,1) model to a series, by maximum likelihood. */
#ifndef POOL_METHODS_SERIES_FIT_H
#define POOL_METHODS_SERIES_FIT_H

#include "base/json.h"
#include "model/method.h"

typedef struct SeriesOptions
{
	const Method *method;
	bool moving_average;
	bool student_t;
	int max_iterations;
	double tolerance;
} SeriesOptions;

/* NULL or JSON's null gives the defaults. */
extern SeriesOptions series_options_parse(const Json *json, const Method *method);
extern void series_options_require_same(const SeriesOptions *a, const SeriesOptions *b);

/* There is at least one value, and all are finite. */
extern Model *series_fit(const double *values, int64_t count, const SeriesOptions *options);

#endif
