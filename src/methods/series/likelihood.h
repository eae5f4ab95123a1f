/*
 * The likelihood of a series under an MA(1) mean, GARCH(1,1) variances and Student t innovations.
 * Every series model is this one with some parameters held fixed.
 */
#ifndef POOL_METHODS_SERIES_LIKELIHOOD_H
#define POOL_METHODS_SERIES_LIKELIHOOD_H

#include "base/host.h"

typedef enum SeriesParameter
{
	SERIES_THETA,
	SERIES_OMEGA,
	SERIES_ALPHA,
	SERIES_BETA,
	SERIES_INVERSE_DF, /* below 1/2; at zero, where the likelihood is still smooth, t is normal */
} SeriesParameter;

#define SERIES_PARAMETERS 5

typedef struct Series
{
	const double *values;
	int64_t count;
	double unit; /* their root mean square: parameters and scores are those of values / unit */
	bool starts_at_omega; /* the first variance is omega, as in a plain MA, instead of 1 */
} Series;

typedef struct SeriesSlopes
{
	double gradient[SERIES_PARAMETERS];
	double hessian[SERIES_PARAMETERS][SERIES_PARAMETERS];
} SeriesSlopes;

/* The summed log score, or minus infinity where it overflows. `slopes` may be NULL. */
extern double series_log_likelihood(const Series *series, const double *point,
									SeriesSlopes *slopes);

#endif
