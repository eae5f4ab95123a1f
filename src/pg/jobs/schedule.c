#include "pg/jobs/schedule.h"

#include "access/genam.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "commands/dbcommands.h"
#include "commands/extension.h"
#include "common/hashfn.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

typedef struct CronEntry
{
	int64 id;
	Oid role;
	const char *schedule;
	bool active;
} CronEntry;

/* Anyone may make a schema named cron, so the extension itself has to be there. */
static bool
cron_is_installed(void)
{
	return OidIsValid(get_extension_oid("pg_cron", true));
}

/* The cast leaves no room for an overload. */
static char *
refit_command(const Store *store, const char *job_name)
{
	return psprintf("SELECT %s.pool_refit(%s::pg_catalog.text)",
					quote_identifier(get_namespace_name(store->schema)),
					quote_literal_cstr(job_name));
}

/* pg_cron would cut a long name short, and two jobs would then replace each other's entry. */
static char *
entry_name(const char *job_name)
{
	char *name = psprintf("pool: %s", job_name);
	int length = (int) strlen(name);

	if (length < NAMEDATALEN)
		return name;
	return psprintf("pool #" UINT64_FORMAT,
					hash_bytes_extended((const unsigned char *) name, length, 0));
}

/* Text serves whichever types a version of pg_cron has. Empty for NULL. */
static const char *
column_text(Relation table, HeapTuple tuple, const char *column)
{
	TupleDesc columns = RelationGetDescr(table);
	const char *value = SPI_getvalue(tuple, columns, SPI_fnumber(columns, column));

	return value != NULL ? value : "";
}

/*
 * The entries that refit the job, whoever made them. Row security would hide another role's, so the
 * table is read directly. An entry of a role that cannot run the job does not count.
 */
static List *
find_entries(const Store *store, const Job *job, Snapshot snapshot)
{
	const char *command = refit_command(store, job->name);
	List *entries = NIL;
	Relation table;
	SysScanDesc scan;
	HeapTuple tuple;

	if (!cron_is_installed())
		return NIL;
	table = table_open(get_relname_relid("job", get_namespace_oid("cron", false)), AccessShareLock);
	scan = systable_beginscan(table, InvalidOid, false, snapshot, 0, NULL);
	while ((tuple = systable_getnext(scan)) != NULL)
	{
		CronEntry entry;

		if (strcmp(column_text(table, tuple, "command"), command) != 0 ||
			strcmp(column_text(table, tuple, "database"), get_database_name(MyDatabaseId)) != 0)
			continue;
		entry.id = strtoll(column_text(table, tuple, "jobid"), NULL, 10);
		entry.role = get_role_oid(column_text(table, tuple, "username"), true);
		entry.schedule = column_text(table, tuple, "schedule");
		entry.active = strcmp(column_text(table, tuple, "active"), "f") != 0;
		if (has_privs_of_role(entry.role, job->owner))
			entries = lappend(entries, allocate_copy(&entry, sizeof(entry)));
	}
	systable_endscan(scan);
	table_close(table, AccessShareLock);
	return entries;
}

static List *
latest_entries(const Store *store, const Job *job)
{
	Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
	List *entries = find_entries(store, job, snapshot);

	UnregisterSnapshot(snapshot);
	return entries;
}

const char *
schedule_of(const Store *store, const Job *job)
{
	List *entries = find_entries(store, job, GetActiveSnapshot());
	ListCell *cell;

	foreach (cell, entries)
	{
		const CronEntry *entry = lfirst(cell);

		if (entry->active)
			return entry->schedule;
	}
	return NULL;
}

static void
call_cron(const char *query, int n_arguments, Oid *types, Datum *values)
{
	SPI_connect();
	SPI_execute_with_args(query, n_arguments, types, values, NULL, false, 0);
	SPI_finish();
}

static bool
may_use_cron(void)
{
	return DatumGetBool(DirectFunctionCall2(has_schema_privilege_name, CStringGetTextDatum("cron"),
											CStringGetTextDatum("USAGE")));
}

/* An entry that pg_cron would not let the caller remove is reported at the level `refusal`. */
static void
remove_entries(const Job *job, const List *entries, int refusal)
{
	ListCell *cell;

	foreach (cell, entries)
	{
		const CronEntry *entry = lfirst(cell);
		Datum id = Int64GetDatum(entry->id);
		Oid type = INT8OID;

		if (superuser() || (entry->role == GetUserId() && may_use_cron()))
			call_cron("SELECT cron.unschedule($1)", 1, &type, &id);
		else
			ereport(refusal, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
					errmsg("permission denied to remove the schedule of job \"%s\"", job->name),
					errhint("Role \"%s\" made it, and can call cron.unschedule(" INT64_FORMAT ").",
							GetUserNameFromId(entry->role, false), entry->id));
	}
}

void
schedule_abandon(const Store *store, const Job *job)
{
	remove_entries(job, latest_entries(store, job), WARNING);
}

static void
require_cron(const char *command, const char *job_name, const char *schedule)
{
	const char *database = get_database_name(MyDatabaseId);
	const char *home = GetConfigOption("cron.database_name", true, false);

	if (!cron_is_installed() && home != NULL && strcmp(home, database) != 0)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("pg_cron is not installed in database \"%s\"", database),
				errhint("Set cron.database_name to it, restart, and run CREATE EXTENSION pg_cron. "
						"Or, in the database that has pg_cron, call "
						"cron.schedule_in_database(%s, %s, %s, %s).",
						quote_literal_cstr(entry_name(job_name)), quote_literal_cstr(schedule),
						quote_literal_cstr(command), quote_literal_cstr(database)));
	if (!cron_is_installed())
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("pg_cron is not installed in database \"%s\"", database),
				errhint("Install it (on Debian, postgresql-" PG_MAJORVERSION "-cron), add it to "
						"shared_preload_libraries, set cron.database_name, restart, and run "
						"CREATE EXTENSION pg_cron. Or have any other scheduler run: %s",
						command));
	if (!may_use_cron())
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("permission denied to schedule jobs with pg_cron"),
				errhint("A superuser can run GRANT USAGE ON SCHEMA cron TO %s.",
						quote_identifier(GetUserNameFromId(GetUserId(), false))));
}

SQL_FUNCTION(pool_schedule)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_to_cstring(PG_GETARG_TEXT_PP(0)), RIGHT_RUN);
	const char *schedule = text_to_cstring(PG_GETARG_TEXT_PP(1));
	const char *command = refit_command(&store, job->name);
	Oid types[] = {TEXTOID, TEXTOID, TEXTOID};
	Datum values[] = {CStringGetTextDatum(entry_name(job->name)), CStringGetTextDatum(schedule),
					  CStringGetTextDatum(command)};

	require_cron(command, job->name, schedule);
	remove_entries(job, latest_entries(&store, job), ERROR);
	call_cron("SELECT cron.schedule($1, $2, $3)", lengthof(values), types, values);
	job_update(&store, job);
	store_close(&store);
	PG_RETURN_VOID();
}

SQL_FUNCTION(pool_unschedule)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_to_cstring(PG_GETARG_TEXT_PP(0)), RIGHT_MANAGE);

	remove_entries(job, latest_entries(&store, job), ERROR);
	job_update(&store, job);
	store_close(&store);
	PG_RETURN_VOID();
}
