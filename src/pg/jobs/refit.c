/*
 * pool_refit. A sound source is read once, however many groups it has and however many of their
 * fits fail. But a view can raise an error of its own, as dist_normal does on a negative spread,
 * which ends the read and does not say whose row it was. The groups are then halved until the
 * culprits stand alone.
 */
#include "pg/jobs/attempt.h"
#include "pg/jobs/groups.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

/* Enough to isolate any number of culprits among 500 groups, or some 60 among 10,000. */
#define MAX_READS 1000

typedef struct Run
{
	Refit refit;
	Outcome outcome;
} Run;

typedef struct Read
{
	const Refit *refit;
	const char *first;
	const char *last;
	Outcome outcome;
} Read;

/* Groups that could not be read together, as positions in the list of keys. */
typedef struct Span
{
	int start;
	int count;
	const char *error;
} Span;

/* Later than the last one even if the clock is set back: the order says which model is current. */
static TimestampTz
next_run_time(const Job *job)
{
	TimestampTz now = GetCurrentTimestamp();

	return now > job->last_run ? now : job->last_run + 1;
}

static void
do_read(void *argument)
{
	Read *read = argument;

	read->outcome = read_groups(read->refit, read->first, read->last);
}

/* Returns the source's error, if it raised one; nothing of the read then remains. */
static const char *
try_read(const Refit *refit, const char *first, const char *last, Outcome *outcome)
{
	Read read = {refit, first, last};
	const char *error = attempt(do_read, &read);

	if (error == NULL)
		outcome_merge(outcome, &read.outcome);
	return error;
}

static List *
list_group_keys(const Source *source)
{
	MemoryContext caller = CurrentMemoryContext;
	List *keys = NIL;
	Portal cursor;

	SPI_connect();
	cursor = source_group_keys(source);
	SPI_cursor_fetch(cursor, true, FETCH_ALL);
	MemoryContextSwitchTo(caller);
	for (uint64 i = 0; i < SPI_processed; i++)
		keys = lappend(keys, SPI_getvalue(SPI_tuptable->vals[i], SPI_tuptable->tupdesc, 1));
	SPI_cursor_close(cursor);
	SPI_finish();
	return keys;
}

static void
give_up(const Refit *refit, const List *keys, const Span *span, Outcome *outcome)
{
	const char *error = span->error;

	if (span->count > 1)
		error = psprintf("too many groups raise errors to tell them apart; this one was read with "
						 "%d others: %s",
						 span->count - 1, error);
	for (int i = 0; i < span->count; i++)
		record_failure(refit, outcome, list_nth(keys, span->start + i), error);
}

/* Breadth first, so that the allowance of reads goes to the largest sound spans. */
static void
isolate_culprits(const Refit *refit, const List *keys, const char *error, Outcome *outcome)
{
	Span *queue = palloc(sizeof(Span) * (MAX_READS + 1));
	int n_queued = 0;
	int n_reads = 0;

	queue[n_queued++] = (Span){0, list_length(keys), error};
	for (int next = 0; next < n_queued; next++)
	{
		Span span = queue[next];
		Span halves[] = {{span.start, span.count / 2},
						 {span.start + span.count / 2, span.count - span.count / 2}};

		if (span.count == 1 || n_reads + 2 > MAX_READS)
		{
			give_up(refit, keys, &span, outcome);
			continue;
		}
		for (Span *half = halves; half < halves + 2; half++, n_reads++)
		{
			half->error = try_read(refit, list_nth(keys, half->start),
								   list_nth(keys, half->start + half->count - 1), outcome);
			if (half->error != NULL)
				queue[n_queued++] = *half;
		}
	}
}

static void
fit_groups(const Refit *refit, Outcome *outcome)
{
	const char *error = try_read(refit, NULL, NULL, outcome);
	List *keys;

	if (error == NULL)
		return;
	if (!refit->source.grouped)
	{
		record_failure(refit, outcome, "", error);
		return;
	}

	/* An error that no group is to blame for is raised even by an empty range of keys. */
	read_groups(refit, "1", "0");
	keys = list_group_keys(&refit->source);
	if (keys != NIL)
		isolate_culprits(refit, keys, error, outcome);
}

static void
do_refit(void *argument)
{
	Run *run = argument;
	Refit *refit = &run->refit;
	Sandbox sandbox = sandbox_enter(refit->job->owner);

	refit->fit = job_fit(refit->job);
	refit->source = source_of_job(refit->job, refit->store->schema, refit->fit.fitter->inputs);

	/* All reads see one state of the source, and no data newer than the time they are given. */
	PushActiveSnapshot(GetTransactionSnapshot());
	refit->fitted_at = next_run_time(refit->job);
	fit_groups(refit, &run->outcome);
	PopActiveSnapshot();
	sandbox_leave(&sandbox);

	if (run->outcome.n_groups == 0)
		fail(FAIL_DATA, "source %s has no rows", refit->source.name);
}

static const char *
describe(const Outcome *outcome)
{
	if (outcome->n_left == 0 || (outcome->n_groups == 1 && outcome->group_key[0] == '\0'))
		return outcome->error;
	return psprintf("no new model for " INT64_FORMAT " of " INT64_FORMAT " groups; in \"%s\": %s",
					outcome->n_left, outcome->n_groups, outcome->group_key, outcome->error);
}

SQL_FUNCTION(pool_refit)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_to_cstring(PG_GETARG_TEXT_PP(0)), RIGHT_RUN);
	Run run = {{&store, job, next_run_time(job)}};
	const char *error = attempt(do_refit, &run);
	ItemPointerData version = job->place;

	/* We hold the lock, so only code in the source can have done this. */
	if (!ItemPointerEquals(&version, &job_lock(&store, job->name, RIGHT_RUN)->place))
		ereport(ERROR, errcode(ERRCODE_TRIGGERED_DATA_CHANGE_VIOLATION),
				errmsg("job \"%s\" was changed by its own source", job->name));

	if (error == NULL)
		source_remember(&run.refit.source, job);
	else
	{
		run.outcome = (Outcome){0};
		record_failure(&run.refit, &run.outcome, "", error);
	}
	job->last_run = run.refit.fitted_at;
	job->last_status = refit_status_name(run.outcome.worst);
	job->last_error = describe(&run.outcome);
	job_update(&store, job);
	jobs_forget_dropped_roles(&store);
	store_close(&store);

	if (job->last_error != NULL)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("refit of job \"%s\": %s", job->name, job->last_error));
	PG_RETURN_TEXT_P(cstring_to_text(job->last_status));
}
