/* A job's entries in pg_cron, whose table is the only record of a schedule. */
#ifndef POOL_PG_JOBS_SCHEDULE_H
#define POOL_PG_JOBS_SCHEDULE_H

#include "pg/jobs/job.h"

/* NULL if pg_cron is absent or has no active entry that refits the job. */
extern const char *schedule_of(const Store *store, const Job *job);

/* Removes the entries that the caller may remove, and warns of the others. */
extern void schedule_abandon(const Store *store, const Job *job);

#endif
