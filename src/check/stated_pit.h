/*
 * The PIT as far as the forecaster stated it. What pool fills in between draws, quantiles, points
 * of a CDF or the edges of bins is not the forecaster's, and on enough cases any test would find
 * fault with it.
 */
#ifndef POOL_CHECK_STATED_PIT_H
#define POOL_CHECK_STATED_PIT_H

#include "check/pit.h"

#define MAX_PIT_READINGS 4

typedef struct StatedPit
{
	/*
	 * One range, which is uniform under calibration. But if the outcome equals a quantile, nothing
	 * says how far its point mass reaches toward the next levels, and these are the extremes.
	 */
	Pit readings[MAX_PIT_READINGS];
	int count;

	bool is_rank;
	double first_level; /* of the outermost draws or quantiles; else the hubs' 0.01 and 0.99 */
	double last_level;

	/* For draws of unequal weight: how far the rank may lie from one that is exactly uniform. */
	double slack;
} StatedPit;

extern StatedPit stated_pit_of(const Forecast *forecast, double y);

#endif
