/* The probability integral transform of an outcome, as a distribution rather than a random draw. */
#ifndef POOL_CHECK_PIT_H
#define POOL_CHECK_PIT_H

#include "forecast/forecast.h"

/* Uniform from F(y-) to F(y): a single value unless the forecast has a point mass at y. */
typedef struct Pit
{
	double from;
	double to;
} Pit;

extern Pit pit_of(const Forecast *forecast, double y);

/* P(lower <= PIT <= upper). A single value within rounding of an end counts as inside. */
extern double pit_share_between(Pit pit, double lower, double upper);

#endif
