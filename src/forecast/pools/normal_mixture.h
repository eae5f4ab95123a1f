/*
 * Shortcuts for the linear pool of normal components, in plain doubles and vector instructions.
 * Those that return a bool decline any other pool, and any case in which they would lose digits.
 */
#ifndef POOL_FORECAST_POOLS_NORMAL_MIXTURE_H
#define POOL_FORECAST_POOLS_NORMAL_MIXTURE_H

#include "forecast/family.h"

/* A sum below this may lack terms that have underflowed. */
#define MIXTURE_LEAST 1e-200

typedef struct MixtureBatch
{
	double below[BATCH];
	double above[BATCH];
	double density[BATCH];
	double derivative[BATCH]; /* of the density */
} MixtureBatch;

extern bool is_normal_mixture(const Forecast *pool);

/* The tails at each point, and with WANT_DENSITY the rest. */
extern void normal_mixture_at(const Forecast *pool, const double *x, int count, unsigned want,
							  MixtureBatch *batch);

/* As the members of a Family. */
extern bool normal_mixture_split(const Forecast *pool, double x, unsigned want, Split *split);
extern bool normal_mixture_crps(const Forecast *pool, double y, double *crps);
extern bool normal_mixture_quantiles(const Forecast *pool, const Level *levels, int count,
									 double *x);
extern bool normal_mixture_tails(const Forecast *pool, Tail tail, const double *x, int count,
								 double *tails);

#endif
