/* One read of a source, which fits its groups in turn and appends them to the history. */
#ifndef POOL_PG_JOBS_GROUPS_H
#define POOL_PG_JOBS_GROUPS_H

#include "pg/jobs/fitter.h"
#include "pg/jobs/history.h"

/* What all the reads of one refit share. */
typedef struct Refit
{
	const Store *store;
	const Job *job;
	TimestampTz fitted_at;
	Source source;
	JobFit fit;
} Refit;

/* What became of the groups. Starts as zeros; the texts live in the current memory context. */
typedef struct Outcome
{
	int64 n_groups;
	int64 n_left;      /* groups whose current model stays as it was */
	RefitStatus worst; /* with the key and error of the first such group */
	const char *group_key;
	const char *error;
} Outcome;

extern void outcome_merge(Outcome *outcome, const Outcome *more);

/*
 * Takes the groups from `first` to `last`, or all if these are NULL. A fit's error is recorded
 * with its group. An error in the source itself is raised.
 */
extern Outcome read_groups(const Refit *refit, const char *first, const char *last);

/* Records a group that could not be read. */
extern void record_failure(const Refit *refit, Outcome *outcome, const char *group_key,
						   const char *error);

#endif
