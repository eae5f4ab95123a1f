/* The point at which a pass sums the log score, and the sums. */
#ifndef POOL_FIT_TABLE_ITERATE_H
#define POOL_FIT_TABLE_ITERATE_H

#include "fit/layout.h"

typedef struct Iterate
{
	int count;          /* of the model's components; zero where there is no iterate */
	const char **names; /* in byte order, or NULL */
	double *rarity;     /* for each, the number of rows over the number that have it */
	int n;
	double *x;   /* the optimiser's variables */
	double unit; /* case weights are multiplied by this */
} Iterate;

typedef struct IterateSums
{
	Layout *layout;
	Objective at;
	double constant; /* the part of the sum that no parameter changes */
} IterateSums;

extern Iterate iterate_copy(const Iterate *iterate);
extern bool iterate_equals(const Iterate *a, const Iterate *b);

/* Zeros. An error unless the variables suit the method and the options, which must outlive them. */
extern IterateSums iterate_sums_create(const Iterate *iterate, const FitOptions *options);
extern void iterate_sums_release(IterateSums *sums);

/* The rows' case weights have been multiplied by the unit. */
extern void iterate_sums_add(IterateSums *sums, const Iterate *iterate, const Rows *rows);
extern void iterate_sums_merge(IterateSums *sums, const IterateSums *other);

#endif
