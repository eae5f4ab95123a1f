/* The SQL type pool_pass: the plan and the state of one pass of pool_fit_table. */
#ifndef POOL_PG_FITS_PASS_TYPE_H
#define POOL_PG_FITS_PASS_TYPE_H

#include "pg/glue.h"

#include "fit/table/pass.h"

/* Both in the current memory context. The pass must be settled. */
extern Pass *pass_from_datum(Datum datum);
extern Datum pass_datum(const Pass *pass);

/*
 * A value that holds a Pass in memory, to be changed in place, and becomes text only when it is
 * stored or sent. It is the argument itself if that may be changed, or else a new copy in `parent`.
 */
extern Datum pass_expand(Datum datum, MemoryContext parent, Pass **pass);

#endif
