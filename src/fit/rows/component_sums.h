/* A list of components with a sum for each, which outlasts the rows and merges with others. */
#ifndef POOL_FIT_ROWS_COMPONENT_SUMS_H
#define POOL_FIT_ROWS_COMPONENT_SUMS_H

#include "fit/rows/rows.h"

/* Start from {0}. */
typedef struct ComponentSums
{
	int length; /* as in Rows */
	int count;
	const char **names; /* in byte order, or NULL where components go by position */
	double *sums;
} ComponentSums;

/* Zero, the length of no rows, changes nothing. */
extern void component_sums_set_length(ComponentSums *listed, Arena *arena, int length);

/* `name` is NULL for a component that goes by its position. */
extern void component_sums_add(ComponentSums *listed, Arena *arena, int position, const char *name,
							   double term);

extern void component_sums_add_column(ComponentSums *listed, Arena *arena, const Rows *rows,
									  const Column *column, double term);

/* The lengths must agree, if both have one. The first counts each component's rows in a likelihood.
 */
extern void component_sums_add_rows(ComponentSums *listed, Arena *arena, const Rows *rows);
extern void component_sums_merge(ComponentSums *listed, Arena *arena, const ComponentSums *other);

#endif
