/*
 * The two tables of jobs, which docs/formats/jobs.md describes.
 *
 * They are read and written as PostgreSQL does its catalogs, without SQL. So nobody's rights are
 * ever raised, and no search path, cast, rule or trigger has a say. The price is that nothing here
 * checks privileges or constraints: callers go through rights.h.
 */
#ifndef POOL_PG_JOBS_STORE_H
#define POOL_PG_JOBS_STORE_H

#include "pg/glue.h"

#include "datatype/timestamp.h"
#include "storage/itemptr.h"
#include "storage/lockdefs.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"

/* Together these fit in one index entry. */
#define MAX_JOB_NAME_BYTES 200
#define MAX_GROUP_KEY_BYTES 2000

/* The columns of _pool_job and of _pool_fit, from 0. */
enum
{
	JOB_NAME,
	JOB_OWNER,
	JOB_READERS,
	JOB_SOURCE,
	JOB_SOURCE_NAME,
	JOB_SOURCE_OWNER,
	JOB_GROUPED,
	JOB_METHOD,
	JOB_OPTIONS,
	JOB_LAST_RUN,
	JOB_LAST_STATUS,
	JOB_LAST_ERROR,
	JOB_COLUMNS
};

enum
{
	HISTORY_JOB,
	HISTORY_GROUP_KEY,
	HISTORY_FITTED_AT,
	HISTORY_STATUS,
	HISTORY_ERROR,
	HISTORY_MODEL,
	HISTORY_COLUMNS
};

typedef struct Store
{
	Oid schema;
	Relation jobs;
	Relation fits;
} Store;

/* Opens the tables in the schema of the function being called. */
extern Store store_open_to_read(FunctionCallInfo fcinfo);
extern Store store_open_to_write(FunctionCallInfo fcinfo);
extern void store_close(Store *store);

/* A type in the extension's schema, whatever the search path. */
extern Oid extension_type(Oid schema, const char *name);

extern Oid primary_index(Relation table);

/* From best to worst. */
typedef enum RefitStatus
{
	REFIT_OK,
	REFIT_UNCONVERGED,
	REFIT_FAILED,
} RefitStatus;

extern const char *refit_status_name(RefitStatus status);

#endif
