/* Work that may fail without failing the statement. */
#ifndef POOL_PG_JOBS_ATTEMPT_H
#define POOL_PG_JOBS_ATTEMPT_H

#include "pg/glue.h"

/*
 * Runs `work` in a subtransaction. Returns NULL, or the text of its error, in the current memory
 * context. A cancel, a timeout or a conflict with another transaction is no fault of the work, and
 * is passed on.
 */
extern char *attempt(void (*work)(void *), void *argument);

#endif
