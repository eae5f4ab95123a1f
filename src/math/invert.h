/* Quantiles of a distribution on the whole line whose density is log-concave. */
#ifndef POOL_MATH_INVERT_H
#define POOL_MATH_INVERT_H

#include "math/special.h"

typedef struct Probe
{
	Tails tails;
	Wide density;
	double slope; /* of ln density */
} Probe;

typedef Probe (*ProbeFunction)(double u, const double *shapes);

/* The u with these tails, both positive. A poor guess, even NaN, only costs time. */
extern double invert_tails(ProbeFunction probe, const double *shapes, Tails level, double guess);

/* start * exp(u), which is how both gamma and beta map the line to their argument. */
static inline Logged
logged_grown(Logged start, double u)
{
	double logarithm = start.log + u;
	bool plain = isnormal(start.value) && fabs(u) < 700;

	return (Logged){plain ? start.value * exp(u) : exp(logarithm), logarithm};
}

#endif
