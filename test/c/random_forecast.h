/* Seeded random forecasts of every family, for the tests of properties that all must have. */
#ifndef POOL_TEST_RANDOM_FORECAST_H
#define POOL_TEST_RANDOM_FORECAST_H

#include "forecast/family.h"

typedef enum Range
{
	RANGE_USUAL,   /* what forecasters publish, on a scale from 1e-30 to 1e30 */
	RANGE_WIDE,    /* shapes from 1e-3 to 1e9, on a scale from 1e-100 to 1e100 */
	RANGE_EXTREME, /* any doubles; an error, or work that must be cancelled, is then allowed */
} Range;

typedef struct Specimen
{
	const Dist *dist;
	const char *text;
	Forecast forecast;
} Specimen;

/*
 * Checks `count` forecasts of each family, and frees each afterwards. For a longer search,
 * PROPERTY_ROUNDS multiplies the count; PROPERTY_FAMILY picks one family by name.
 */
extern void for_random_forecasts(Range range, int count, void (*check)(const Specimen *));

/* From the smallest double to the largest, with the round and the awkward ones often. */
extern double any_positive(void);

/* Fails if the test prints, as Rmath does when in trouble. In a server that would go to the log. */
extern void check_quiet(void (*test)(void));

/* In the body or in either tail, down to `least`. */
extern Level random_level(double least);

#endif
