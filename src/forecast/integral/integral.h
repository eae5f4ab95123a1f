/*
 * Integrals of a forecast's tails, from which its moments and its CRPS follow. With T(x) the tail
 * on the far side of x from the median, they are those of T, T^2 and 2 |x - median| T. All three
 * are positive, so nothing cancels, and T is monotone, so no part of the forecast can be
 * overlooked.
 */
#ifndef POOL_FORECAST_INTEGRAL_INTEGRAL_H
#define POOL_FORECAST_INTEGRAL_INTEGRAL_H

#include "forecast/forecast.h"

typedef enum Integrand
{
	INTEGRAND_TAIL,
	INTEGRAND_SQUARE,
	INTEGRAND_MOMENT,
} Integrand;

#define INTEGRANDS 3

/* Long doubles, since the square of a double may not be one. */
typedef struct Integral
{
	const Forecast *forecast;
	double median;
	double body[2];              /* by Tail: where the first panel on that side should end */
	double noise;                /* in the tails, from rounding; no panel can be better than this */
	bool wanted[INTEGRANDS];     /* set by the caller, and not for an integral that diverges */
	long double sum[INTEGRANDS]; /* over all that was added while it was wanted */
	long double least[INTEGRANDS]; /* a lower bound on the final sum, which sets the tolerance */
	int halvings;
	Tail side; /* being integrated */
} Integral;

extern void integral_start(Integral *integral, const Forecast *forecast);

/* Adds the part of [from, to] that is on one side of the median. The ends may be infinite. */
extern void integral_add(Integral *integral, Tail side, double from, double to);

/* By this quadrature alone. */
extern Moments integrate_moments(const Forecast *forecast);

#endif
