/* Which components the used rows of a source have, and in how many rows each appears. */
#ifndef POOL_FIT_TABLE_COMPONENT_COUNTS_H
#define POOL_FIT_TABLE_COMPONENT_COUNTS_H

#include "fit/rows/rows.h"

/* Start from {0}. */
typedef struct ComponentCounts
{
	int length; /* as in Rows */
	int count;
	const char **names; /* in byte order, or NULL where components go by position */
	double *appearances;
} ComponentCounts;

/* Zero, the length of no rows, changes nothing. */
extern void component_counts_set_length(ComponentCounts *listed, Arena *arena, int length);

/* `name` is NULL for a component that goes by its position. */
extern void component_counts_add(ComponentCounts *listed, Arena *arena, int position,
								 const char *name, double appearances);

/* The lengths must agree, if both have one. */
extern void component_counts_add_rows(ComponentCounts *listed, Arena *arena, const Rows *rows);
extern void component_counts_merge(ComponentCounts *listed, Arena *arena,
								   const ComponentCounts *other);

#endif
