/* Relations by their quoted, schema-qualified names, whatever the search path. */
#ifndef POOL_PG_JOBS_REFERENCE_H
#define POOL_PG_JOBS_REFERENCE_H

#include "pg/glue.h"

/* InvalidOid, or NULL, where there is no such relation. */
extern Oid relation_by_name(const char *qualified_name);
extern char *relation_name(Oid relation);

#endif
