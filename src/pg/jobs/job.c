#include "pg/jobs/job.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

List *
roles_from_datum(Datum array)
{
	ArrayIterator items = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
	List *roles = NIL;
	Datum item;
	bool is_null;

	while (array_iterate(items, &item, &is_null))
		if (!is_null)
			roles = lappend_oid(roles, DatumGetObjectId(item));
	array_free_iterator(items);
	return roles;
}

static Datum
roles_datum(const List *roles, Oid role_type)
{
	int count = list_length(roles);
	Datum *items = palloc(sizeof(Datum) * count);

	for (int i = 0; i < count; i++)
		items[i] = ObjectIdGetDatum(list_nth_oid(roles, i));
	return PointerGetDatum(
		construct_array(items, count, role_type, sizeof(Oid), true, TYPALIGN_INT));
}

static Job *
job_from_tuple(const Store *store, HeapTuple tuple)
{
	Job *job = palloc0(sizeof(Job));
	Datum values[JOB_COLUMNS];
	bool nulls[JOB_COLUMNS];

	heap_deform_tuple(tuple, RelationGetDescr(store->jobs), values, nulls);
	job->name = TextDatumGetCString(values[JOB_NAME]);
	job->owner = DatumGetObjectId(values[JOB_OWNER]);
	job->readers = roles_from_datum(values[JOB_READERS]);
	job->source = DatumGetObjectId(values[JOB_SOURCE]);
	job->source_name = TextDatumGetCString(values[JOB_SOURCE_NAME]);
	job->source_owner = DatumGetObjectId(values[JOB_SOURCE_OWNER]);
	job->grouped = DatumGetBool(values[JOB_GROUPED]);
	job->method = TextDatumGetCString(values[JOB_METHOD]);
	job->options = PointerGetDatum(PG_DETOAST_DATUM_COPY(values[JOB_OPTIONS]));
	job->last_run = nulls[JOB_LAST_RUN] ? DT_NOBEGIN : DatumGetTimestampTz(values[JOB_LAST_RUN]);
	if (!nulls[JOB_LAST_STATUS])
		job->last_status = TextDatumGetCString(values[JOB_LAST_STATUS]);
	if (!nulls[JOB_LAST_ERROR])
		job->last_error = TextDatumGetCString(values[JOB_LAST_ERROR]);
	job->place = tuple->t_self;
	return job;
}

static HeapTuple
job_tuple(const Store *store, const Job *job)
{
	TupleDesc columns = RelationGetDescr(store->jobs);
	Datum values[JOB_COLUMNS] = {
		[JOB_NAME] = CStringGetTextDatum(job->name),
		[JOB_OWNER] = ObjectIdGetDatum(job->owner),
		[JOB_READERS] = roles_datum(job->readers, TupleDescAttr(columns, JOB_OWNER)->atttypid),
		[JOB_SOURCE] = ObjectIdGetDatum(job->source),
		[JOB_SOURCE_NAME] = CStringGetTextDatum(job->source_name),
		[JOB_SOURCE_OWNER] = ObjectIdGetDatum(job->source_owner),
		[JOB_GROUPED] = BoolGetDatum(job->grouped),
		[JOB_METHOD] = CStringGetTextDatum(job->method),
		[JOB_OPTIONS] = job->options,
		[JOB_LAST_RUN] = TimestampTzGetDatum(job->last_run),
		[JOB_LAST_STATUS] = job->last_status != NULL ? CStringGetTextDatum(job->last_status) : 0,
		[JOB_LAST_ERROR] = job->last_error != NULL ? CStringGetTextDatum(job->last_error) : 0,
	};
	bool nulls[JOB_COLUMNS] = {
		[JOB_LAST_RUN] = TIMESTAMP_IS_NOBEGIN(job->last_run),
		[JOB_LAST_STATUS] = job->last_status == NULL,
		[JOB_LAST_ERROR] = job->last_error == NULL,
	};

	return heap_form_tuple(columns, values, nulls);
}

Job *
job_find(const Store *store, const char *name, Snapshot snapshot)
{
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;
	Job *job;

	ScanKeyInit(&key, JOB_NAME + 1, BTEqualStrategyNumber, F_TEXTEQ, CStringGetTextDatum(name));
	scan = systable_beginscan(store->jobs, primary_index(store->jobs), true, snapshot, 1, &key);
	tuple = systable_getnext(scan);
	job = tuple != NULL ? job_from_tuple(store, tuple) : NULL;
	systable_endscan(scan);
	return job;
}

Job *
job_get(const Store *store, const char *name, Right right, Snapshot snapshot)
{
	Job *job = job_find(store, name, snapshot);

	if (job == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("job \"%s\" does not exist", name),
				errhint("The view pool_jobs lists the jobs, and pool_register makes one."));
	require_right(right, name, job->owner, job->readers);
	return job;
}

/* False if another transaction has changed this version, or holds it and we do not wait. */
static bool
lock_version(const Store *store, Job *job, Snapshot snapshot, LockWaitPolicy wait)
{
	TupleTableSlot *slot = table_slot_create(store->jobs, NULL);
	TM_FailureData failure;
	TM_Result result =
		table_tuple_lock(store->jobs, &job->place, snapshot, slot, GetCurrentCommandId(true),
						 LockTupleExclusive, wait, 0, &failure);

	ExecDropSingleTupleTableSlot(slot);
	return result == TM_Ok;
}

Job *
job_lock(const Store *store, const char *name, Right right)
{
	for (;;)
	{
		Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
		Job *job = job_get(store, name, right, snapshot);
		bool locked = lock_version(store, job, snapshot, LockWaitBlock);

		UnregisterSnapshot(snapshot);
		if (locked)
			return job;
		if (IsolationUsesXactSnapshot())
			ereport(
				ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not serialize access due to concurrent update of job \"%s\"", name));
		CHECK_FOR_INTERRUPTS();
	}
}

void
job_insert(const Store *store, const Job *job)
{
	CatalogTupleInsert(store->jobs, job_tuple(store, job));
	CommandCounterIncrement();
}

void
job_update(const Store *store, Job *job)
{
	CatalogTupleUpdate(store->jobs, &job->place, job_tuple(store, job));
	CommandCounterIncrement();
}

void
job_delete(const Store *store, Job *job)
{
	CatalogTupleDelete(store->jobs, &job->place);
	CommandCounterIncrement();
}

/* Whether it changed the OID. */
static bool
forget_if_dropped(Oid *role)
{
	if (!OidIsValid(*role) || role_exists(*role))
		return false;
	*role = InvalidOid;
	return true;
}

static bool
forget_dropped_roles(Job *job)
{
	bool changed = forget_if_dropped(&job->owner);
	ListCell *cell;

	changed |= forget_if_dropped(&job->source_owner);
	foreach (cell, job->readers)
		if (forget_if_dropped(&lfirst_oid(cell)))
		{
			job->readers = foreach_delete_current(job->readers, cell);
			changed = true;
		}
	return changed;
}

void
jobs_forget_dropped_roles(const Store *store)
{
	static TimestampTz last_statement;
	Snapshot snapshot;
	SysScanDesc scan;
	HeapTuple tuple;

	/* Once is enough for a statement that refits every job. */
	if (last_statement == GetCurrentStatementStartTimestamp())
		return;
	last_statement = GetCurrentStatementStartTimestamp();

	/* Reading every job would make all serializable refits conflict. */
	if (IsolationUsesXactSnapshot())
		return;

	snapshot = RegisterSnapshot(GetTransactionSnapshot());
	scan = systable_beginscan(store->jobs, InvalidOid, false, snapshot, 0, NULL);
	while ((tuple = systable_getnext(scan)) != NULL)
	{
		Job *job = job_from_tuple(store, tuple);

		if (forget_dropped_roles(job) && lock_version(store, job, snapshot, LockWaitSkip))
			job_update(store, job);
	}
	systable_endscan(scan);
	UnregisterSnapshot(snapshot);
}
