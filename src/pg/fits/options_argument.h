/* The jsonb options that come with each row of an aggregate, parsed only when they change. */
#ifndef POOL_PG_FITS_OPTIONS_ARGUMENT_H
#define POOL_PG_FITS_OPTIONS_ARGUMENT_H

#include "pg/glue.h"

/* Start from {0}. */
typedef struct SeenOptions
{
	bool any;
	struct varlena *value; /* NULL for SQL's NULL */
} SeenOptions;

/*
 * Whether argument n, which this overload may lack, is the first or differs from the last one seen.
 * If so it is kept in the arena, and `json` is set to it, or to NULL where it is absent.
 */
extern bool options_are_new(FunctionCallInfo fcinfo, int n, Arena *arena, SeenOptions *seen,
							const Json **json);

#endif
