/* Rows of _pool_fit. Whoever writes them holds the job's lock. */
#ifndef POOL_PG_JOBS_HISTORY_H
#define POOL_PG_JOBS_HISTORY_H

#include "pg/jobs/store.h"

typedef struct HistoryEntry
{
	const char *job;
	const char *group_key;
	TimestampTz fitted_at;
	RefitStatus status;
	const char *error; /* NULL if the status is REFIT_OK */
	Datum model;       /* unless it is REFIT_FAILED */
} HistoryEntry;

extern void history_append(const Store *store, const HistoryEntry *entry);

/* A model, or NULL, and the whole span of time, ends included, in which it was current. */
typedef struct Tenure
{
	struct varlena *model;
	TimestampTz from;
	TimestampTz until;
} Tenure;

/* A group's last good model at or before `as_of`. The job and the key are texts. */
extern Tenure history_current(const Store *store, Snapshot snapshot, Datum job, Datum group_key,
							  TimestampTz as_of);

/* Removes what was fitted before a time, apart from current models. Returns how many rows. */
extern int64 history_prune(const Store *store, const char *job, TimestampTz before);

extern void history_clear(const Store *store, const char *job);

#endif
