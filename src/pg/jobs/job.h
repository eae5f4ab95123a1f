/* Rows of _pool_job. */
#ifndef POOL_PG_JOBS_JOB_H
#define POOL_PG_JOBS_JOB_H

#include "pg/jobs/rights.h"
#include "pg/jobs/store.h"

/* The source_name of a job that was inserted for its owner by a role that cannot act as it. */
#define UNCONFIRMED_SOURCE "-"

typedef struct Job
{
	const char *name;
	Oid owner;
	List *readers; /* of OIDs */
	Oid source;
	const char *source_name; /* these three as they were when the source was last read */
	Oid source_owner;
	bool grouped;
	const char *method;
	Datum options;           /* a jsonb */
	TimestampTz last_run;    /* DT_NOBEGIN before the first */
	const char *last_status; /* NULL before the first */
	const char *last_error;
	ItemPointerData place; /* of the version that was read */
} Job;

/* NULL if there is none. The caller's rights are not checked. */
extern Job *job_find(const Store *store, const char *name, Snapshot snapshot);

/* An unknown job, or one to which the caller lacks the right, is an error. */
extern Job *job_get(const Store *store, const char *name, Right right, Snapshot snapshot);

/*
 * The same, for the latest version, locked until the transaction ends. Every change to a job or
 * its history starts here and ends in job_update or job_delete. So writers take turns, and one
 * whose snapshot is older than the last change gets a serialization failure.
 */
extern Job *job_lock(const Store *store, const char *name, Right right);

extern void job_insert(const Store *store, const Job *job);
extern void job_update(const Store *store, Job *job);
extern void job_delete(const Store *store, Job *job);

/* Clears the OIDs of dropped roles from all jobs, before the counter comes round to them again. */
extern void jobs_forget_dropped_roles(const Store *store);

/* The OIDs in a _pool_role[]. */
extern List *roles_from_datum(Datum array);

#endif
