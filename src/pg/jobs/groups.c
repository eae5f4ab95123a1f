#include "pg/jobs/groups.h"

#include "executor/spi.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "tcop/pquery.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "pg/jobs/attempt.h"
#include "pg/models/model_value.h"

/* Rows are added in batches, as each takes a subtransaction. One row may hold megabytes. */
#define BATCH_ROWS 100
#define BATCH_BYTES ((Size) 256 * 1024)

/* How much of a key that is too long is quoted in its error. */
#define QUOTED_KEY_BYTES 60

typedef struct RowBatch
{
	MemoryContext memory;
	TupleDesc columns;
	HeapTuple rows[BATCH_ROWS];
	int count;
	Size bytes;
} RowBatch;

/* The group being read. All that it points to lives in `memory`. */
typedef struct OpenGroup
{
	const Refit *refit;
	MemoryContext memory;
	MemoryContext row_memory;
	const char *key; /* NULL between groups */
	void *cases;
	const char *error; /* once it has one, its other rows are passed over */
	Model *model;

	/* The fetched rows that are to be added next. */
	const RowBatch *batch;
	int from;
	int to;
} OpenGroup;

/* Takes the source's rows from the executor one by one. A fetch would hold a fixed number. */
typedef struct Reader
{
	DestReceiver receiver;
	MemoryContext caller;
	RowBatch batch;
	OpenGroup group;
	Outcome outcome;
} Reader;

void
outcome_merge(Outcome *outcome, const Outcome *more)
{
	outcome->n_groups += more->n_groups;
	outcome->n_left += more->n_left;
	if (more->worst > outcome->worst)
	{
		outcome->worst = more->worst;
		outcome->group_key = pstrdup(more->group_key);
		outcome->error = pstrdup(more->error);
	}
}

/* A key that the history cannot hold counts as a failure, and has no row there. */
static void
record(const Refit *refit, Outcome *outcome, const char *key, const Model *model, const char *error)
{
	RefitStatus status = model == NULL   ? REFIT_FAILED
						 : error != NULL ? REFIT_UNCONVERGED
										 : REFIT_OK;
	int length = (int) strlen(key);

	if (length > MAX_GROUP_KEY_BYTES)
	{
		status = REFIT_FAILED;
		error = psprintf("a group key of %d bytes is over the limit of %d", length,
						 MAX_GROUP_KEY_BYTES);
		key = psprintf("%.*s...", pg_mbcliplen(key, length, QUOTED_KEY_BYTES), key);
	}
	else
		history_append(refit->store,
					   &(HistoryEntry){refit->job->name, key, refit->fitted_at, status, error,
									   model != NULL ? model_datum(model) : 0});
	outcome_merge(outcome, &(Outcome){1, status != REFIT_OK, status, key, error});
}

void
record_failure(const Refit *refit, Outcome *outcome, const char *group_key, const char *error)
{
	record(refit, outcome, group_key, NULL, error);
}

static NullableDatum
column_of(HeapTuple row, TupleDesc columns, int column)
{
	NullableDatum datum;

	datum.value = SPI_getbinval(row, columns, column, &datum.isnull);
	return datum;
}

static void
add_row(const Fitter *fitter, void *cases, HeapTuple row, TupleDesc columns)
{
	NullableDatum inputs[MAX_INPUTS];

	for (int i = 0; i < fitter->inputs->count; i++)
		inputs[i] = column_of(row, columns, SOURCE_FIRST_INPUT + i);
	fitter->add(cases, inputs, column_of(row, columns, SOURCE_Y),
				column_of(row, columns, SOURCE_CASE_WEIGHT));
}

static void
add_rows(void *argument)
{
	OpenGroup *group = argument;
	const JobFit *fit = &group->refit->fit;

	if (group->cases == NULL)
		group->cases = fit->fitter->create(arena_of(group->memory), fit->options);
	MemoryContextSwitchTo(group->row_memory);
	for (int i = group->from; i < group->to; i++)
	{
		CHECK_FOR_INTERRUPTS();
		MemoryContextReset(group->row_memory);
		add_row(fit->fitter, group->cases, group->batch->rows[i], group->batch->columns);
	}
}

static void
fit_group(void *argument)
{
	OpenGroup *group = argument;
	const Fitter *fitter = group->refit->fit.fitter;

	group->model = fitter->fit(group->cases);
	if (group->model == NULL || group->model->summary.n == 0)
	{
		group->model = NULL;
		group->error = fitter->no_model;
	}
	else if (!group->model->summary.converged)
		group->error =
			psprintf("the fit did not converge in %d iterations", group->model->summary.iterations);
}

static void
attempt_in_group(void (*work)(void *), OpenGroup *group)
{
	MemoryContext caller = MemoryContextSwitchTo(group->memory);
	const char *error = group->error == NULL ? attempt(work, group) : NULL;

	if (error != NULL)
		group->error = error;
	MemoryContextSwitchTo(caller);
}

static void
finish_group(OpenGroup *group, Outcome *outcome)
{
	Outcome own = {0};
	MemoryContext caller;

	if (group->key == NULL)
		return;
	attempt_in_group(fit_group, group);
	caller = MemoryContextSwitchTo(group->memory);
	record(group->refit, &own, group->key, group->model, group->error);
	MemoryContextSwitchTo(caller);
	outcome_merge(outcome, &own);

	MemoryContextReset(group->memory);
	*group = (OpenGroup){group->refit, group->memory, group->row_memory};
}

/* It lasts until rows are next added. */
static const char *
key_at(const OpenGroup *group, const RowBatch *batch, int i)
{
	MemoryContext caller = MemoryContextSwitchTo(group->row_memory);
	bool is_null;
	const char *key = TextDatumGetCString(
		SPI_getbinval(batch->rows[i], batch->columns, SOURCE_GROUP_KEY, &is_null));

	MemoryContextSwitchTo(caller);
	return key;
}

static void
take_batch(OpenGroup *group, RowBatch *batch, Outcome *outcome)
{
	for (int from = 0, to = 0; from < batch->count; from = to)
	{
		if (group->key != NULL && strcmp(key_at(group, batch, from), group->key) != 0)
			finish_group(group, outcome);
		if (group->key == NULL)
			group->key = MemoryContextStrdup(group->memory, key_at(group, batch, from));
		while (to < batch->count && strcmp(key_at(group, batch, to), group->key) == 0)
			to++;

		group->batch = batch;
		group->from = from;
		group->to = to;
		attempt_in_group(add_rows, group);
		MemoryContextReset(group->row_memory);
	}
	MemoryContextReset(batch->memory);
	batch->count = 0;
	batch->bytes = 0;
}

static bool
receive_row(TupleTableSlot *slot, DestReceiver *receiver)
{
	Reader *reader = (Reader *) receiver;
	RowBatch *batch = &reader->batch;
	MemoryContext executor = MemoryContextSwitchTo(batch->memory);
	HeapTuple row = ExecCopySlotHeapTuple(slot);

	batch->rows[batch->count++] = row;
	batch->bytes += row->t_len;
	MemoryContextSwitchTo(reader->caller);
	if (batch->count == BATCH_ROWS || batch->bytes >= BATCH_BYTES)
		take_batch(&reader->group, batch, &reader->outcome);
	MemoryContextSwitchTo(executor);
	return true;
}

Outcome
read_groups(const Refit *refit, const char *first, const char *last)
{
	Reader reader = {*None_Receiver, CurrentMemoryContext, .group = {refit}};
	Portal cursor;

	/* Under SPI's context, these go with it on an error too. */
	SPI_connect();
	reader.batch.memory =
		AllocSetContextCreate(CurrentMemoryContext, "pool batch", ALLOCSET_DEFAULT_SIZES);
	reader.group.memory =
		AllocSetContextCreate(CurrentMemoryContext, "pool group", ALLOCSET_DEFAULT_SIZES);
	reader.group.row_memory =
		AllocSetContextCreate(CurrentMemoryContext, "pool row", ALLOCSET_DEFAULT_SIZES);
	cursor = source_rows(&refit->source, first, last);
	reader.batch.columns = cursor->tupDesc;
	reader.receiver.receiveSlot = receive_row;
	PortalRunFetch(cursor, FETCH_FORWARD, FETCH_ALL, &reader.receiver);

	MemoryContextSwitchTo(reader.caller);
	take_batch(&reader.group, &reader.batch, &reader.outcome);
	SPI_cursor_close(cursor);
	finish_group(&reader.group, &reader.outcome);
	SPI_finish();
	return reader.outcome;
}
