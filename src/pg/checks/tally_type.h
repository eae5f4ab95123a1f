/* The SQL type pool_tally: the state of the diagnostics that need constant memory. */
#ifndef POOL_PG_CHECKS_TALLY_TYPE_H
#define POOL_PG_CHECKS_TALLY_TYPE_H

#include "pg/glue.h"

#include "check/tally.h"

extern const Tally *tally_from_datum(Datum datum);

/* The first argument, for a state function to change: itself in an aggregate, else a copy. */
extern Tally *tally_to_update(FunctionCallInfo fcinfo);

extern Datum tally_datum(Tally *tally);

#endif
