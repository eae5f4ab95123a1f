/* The table or view that a job reads. Whatever reads it belongs in a sandbox (rights.h). */
#ifndef POOL_PG_JOBS_SOURCE_H
#define POOL_PG_JOBS_SOURCE_H

#include "pg/jobs/job.h"

#include "utils/portal.h"

#define MAX_INPUTS 2

/* The columns from which a method forecasts. */
typedef struct SourceInputs
{
	int count;
	const char *names[MAX_INPUTS];
	bool are_numbers; /* arrays of them, or else of forecasts */
	const char *hint; /* for a source that lacks a column */
} SourceInputs;

extern const SourceInputs component_inputs;
extern const SourceInputs predictor_inputs;

typedef struct Source
{
	const SourceInputs *inputs;
	Oid relation;
	const char *name; /* quoted and qualified */
	Oid owner;
	bool weighted;
	bool grouped;
} Source;

/* Locks a relation and checks its columns. `schema` is the extension's. */
extern Source source_open(Oid relation, Oid schema, const SourceInputs *inputs);

/*
 * The same for a job's source, through a rename, or by its last name if it was dropped and made
 * again. A source that has come into a stranger's hands is an error.
 */
extern Source source_of_job(const Job *job, Oid schema, const SourceInputs *inputs);

/* Notes in the job what source_of_job will look for. */
extern void source_remember(const Source *source, Job *job);

/* An error unless the current user may read it. No row is read. */
extern void source_require_readable(const Source *source);

/* The columns of source_rows, from 1. The key is never NULL. */
enum
{
	SOURCE_GROUP_KEY = 1,
	SOURCE_Y,
	SOURCE_CASE_WEIGHT,
	SOURCE_FIRST_INPUT,
};

/*
 * Cursors, in byte order of the group key, under the active snapshot. SPI must be connected.
 * `first` and `last` bound the keys, unless they are NULL.
 */
extern Portal source_rows(const Source *source, const char *first, const char *last);
extern Portal source_group_keys(const Source *source);

#endif
