/* The CRPS and the moments from a curve, on one set of nodes. */
#ifndef POOL_FORECAST_CURVE_INTEGRALS_H
#define POOL_FORECAST_CURVE_INTEGRALS_H

#include "forecast/forecast.h"

typedef struct Integrals
{
	/* Given. The CRPS is over the thresholds from `lower` to `upper`, between which y lies. */
	bool want_crps;
	bool want_moments; /* only over the whole line */
	double y;
	double lower;
	double upper;

	double crps;
	Moments moments;
} Integrals;

/* False where the scalar quadrature must do it. */
extern bool curve_integrals(const Forecast *forecast, Integrals *integrals);

#endif
