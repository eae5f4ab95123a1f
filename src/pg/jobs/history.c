#include "pg/jobs/history.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "catalog/indexing.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

/* A walk along the primary key. Backwards, it meets the newest fit of each group first. */
typedef struct Walk
{
	Relation table;
	Relation index;
	SysScanDesc scan;
	HeapTuple tuple;
	Datum values[HISTORY_COLUMNS];
	bool nulls[HISTORY_COLUMNS];
} Walk;

static void
walk_begin(Walk *walk, const Store *store, Snapshot snapshot, ScanKey keys, int n_keys)
{
	walk->table = store->fits;
	walk->index = index_open(primary_index(store->fits), AccessShareLock);
	walk->scan = systable_beginscan_ordered(walk->table, walk->index, snapshot, n_keys, keys);
}

static bool
walk_next(Walk *walk, ScanDirection direction)
{
	CHECK_FOR_INTERRUPTS();
	walk->tuple = systable_getnext_ordered(walk->scan, direction);
	if (walk->tuple == NULL)
		return false;
	heap_deform_tuple(walk->tuple, RelationGetDescr(walk->table), walk->values, walk->nulls);
	return true;
}

static void
walk_end(Walk *walk)
{
	systable_endscan_ordered(walk->scan);
	index_close(walk->index, NoLock);
}

static bool
column_equals(const Walk *walk, int column, const char *expected)
{
	char *value = TextDatumGetCString(walk->values[column]);
	bool equal = strcmp(value, expected) == 0;

	pfree(value);
	return equal;
}

static bool
is_good(const Walk *walk)
{
	return column_equals(walk, HISTORY_STATUS, refit_status_name(REFIT_OK)) &&
		   !walk->nulls[HISTORY_MODEL];
}

static TimestampTz
fit_time(const Walk *walk)
{
	return DatumGetTimestampTz(walk->values[HISTORY_FITTED_AT]);
}

static void
init_text_key(ScanKey key, int column, Datum value)
{
	ScanKeyInit(key, column + 1, BTEqualStrategyNumber, F_TEXTEQ, value);
}

void
history_append(const Store *store, const HistoryEntry *entry)
{
	Datum values[HISTORY_COLUMNS] = {
		[HISTORY_JOB] = CStringGetTextDatum(entry->job),
		[HISTORY_GROUP_KEY] = CStringGetTextDatum(entry->group_key),
		[HISTORY_FITTED_AT] = TimestampTzGetDatum(entry->fitted_at),
		[HISTORY_STATUS] = CStringGetTextDatum(refit_status_name(entry->status)),
		[HISTORY_ERROR] = entry->error != NULL ? CStringGetTextDatum(entry->error) : 0,
		[HISTORY_MODEL] = entry->model,
	};
	bool nulls[HISTORY_COLUMNS] = {
		[HISTORY_ERROR] = entry->error == NULL,
		[HISTORY_MODEL] = entry->status == REFIT_FAILED,
	};

	CatalogTupleInsert(store->fits, heap_form_tuple(RelationGetDescr(store->fits), values, nulls));
}

Tenure
history_current(const Store *store, Snapshot snapshot, Datum job, Datum group_key,
				TimestampTz as_of)
{
	Tenure tenure = {NULL, DT_NOBEGIN, DT_NOEND};
	Datum time = TimestampTzGetDatum(as_of);
	ScanKeyData keys[3];
	Walk walk;

	init_text_key(&keys[0], HISTORY_JOB, job);
	init_text_key(&keys[1], HISTORY_GROUP_KEY, group_key);
	ScanKeyInit(&keys[2], HISTORY_FITTED_AT + 1, BTLessEqualStrategyNumber, F_TIMESTAMPTZ_LE, time);
	walk_begin(&walk, store, snapshot, keys, lengthof(keys));
	while (tenure.model == NULL && walk_next(&walk, BackwardScanDirection))
		if (is_good(&walk))
		{
			tenure.model = PG_DETOAST_DATUM_COPY(walk.values[HISTORY_MODEL]);
			tenure.from = fit_time(&walk);
		}
	walk_end(&walk);
	if (TIMESTAMP_IS_NOEND(as_of))
		return tenure;

	ScanKeyInit(&keys[2], HISTORY_FITTED_AT + 1, BTGreaterStrategyNumber, F_TIMESTAMPTZ_GT, time);
	walk_begin(&walk, store, snapshot, keys, lengthof(keys));
	while (TIMESTAMP_IS_NOEND(tenure.until) && walk_next(&walk, ForwardScanDirection))
		if (is_good(&walk))
			tenure.until = fit_time(&walk) - 1;
	walk_end(&walk);
	return tenure;
}

/* With `all`, neither the time nor being current saves a row. */
static int64
remove_fits(const Store *store, const char *job, TimestampTz before, bool all)
{
	Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
	char *served_group = NULL; /* the last one whose current model we have passed */
	int64 removed = 0;
	ScanKeyData key;
	Walk walk;

	init_text_key(&key, HISTORY_JOB, CStringGetTextDatum(job));
	walk_begin(&walk, store, snapshot, &key, 1);
	while (walk_next(&walk, BackwardScanDirection))
	{
		bool is_current =
			is_good(&walk) &&
			(served_group == NULL || !column_equals(&walk, HISTORY_GROUP_KEY, served_group));

		if (is_current)
		{
			release(served_group);
			served_group = TextDatumGetCString(walk.values[HISTORY_GROUP_KEY]);
		}
		if (all || (!is_current && fit_time(&walk) < before))
		{
			CatalogTupleDelete(store->fits, &walk.tuple->t_self);
			removed++;
		}
	}
	walk_end(&walk);
	UnregisterSnapshot(snapshot);
	return removed;
}

int64
history_prune(const Store *store, const char *job, TimestampTz before)
{
	return remove_fits(store, job, before, false);
}

void
history_clear(const Store *store, const char *job)
{
	remove_fits(store, job, DT_NOEND, true);
}
