/* Which components the used rows of a source have, and in how many rows each appears. */
#ifndef POOL_FIT_TABLE_CENSUS_H
#define POOL_FIT_TABLE_CENSUS_H

#include "fit/rows/rows.h"

/* Start from {0}. */
typedef struct Census
{
	int length; /* as in Rows */
	int count;
	const char **names; /* in byte order, or NULL where components go by position */
	double *appearances;
} Census;

/* Zero, the length of no rows, changes nothing. */
extern void census_set_length(Census *census, Arena *arena, int length);

/* `name` is NULL for a component that goes by its position. */
extern void census_add(Census *census, Arena *arena, int position, const char *name,
					   double appearances);

/* Their length must be the census's, if both have one. */
extern void census_add_rows(Census *census, Arena *arena, const Rows *rows);
extern void census_merge(Census *census, Arena *arena, const Census *other);

#endif
