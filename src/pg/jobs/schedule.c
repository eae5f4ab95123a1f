#include "pg/jobs/schedule.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_type.h"
#include "commands/dbcommands.h"
#include "commands/extension.h"
#include "common/hashfn.h"
#include "common/string.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

typedef struct CronEntry
{
	int64 id;
	const char *role_name;
	Oid role; /* InvalidOid if none has that name now */
	const char *schedule;
	bool active;
	bool works; /* false once a rename or a change of rights makes each run fail */
} CronEntry;

/* Anyone may make a schema named cron, so the extension itself has to be there. */
static bool
cron_is_installed(void)
{
	return OidIsValid(get_extension_oid("pg_cron", true));
}

/* The end of the command. The cast leaves no room for an overload. */
static char *
refit_call(const char *job_name)
{
	return psprintf(".pool_refit(%s::pg_catalog.text)", quote_literal_cstr(job_name));
}

static char *
refit_command(const Store *store, const char *job_name)
{
	return psprintf("SELECT %s%s", quote_identifier(get_namespace_name(store->schema)),
					refit_call(job_name));
}

static bool
can_log_in(Oid role)
{
	HeapTuple tuple = SearchSysCache1(AUTHOID, ObjectIdGetDatum(role));
	bool can = tuple != NULL && ((Form_pg_authid) GETSTRUCT(tuple))->rolcanlogin;

	if (tuple != NULL)
		ReleaseSysCache(tuple);
	return can;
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
 * The entries that refit the job, whoever made them, and those that did before the extension's
 * schema was renamed. Row security would hide another role's, so the table is read directly.
 */
static List *
find_entries(const Store *store, const Job *job, Snapshot snapshot)
{
	const char *command = refit_command(store, job->name);
	const char *call = refit_call(job->name);
	const char *name = entry_name(job->name);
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
		const char *its_command = column_text(table, tuple, "command");
		bool current = strcmp(its_command, command) == 0;
		bool outdated = strcmp(column_text(table, tuple, "jobname"), name) == 0 &&
						pg_str_endswith(its_command, call);
		CronEntry entry;

		if (!(current || outdated) ||
			strcmp(column_text(table, tuple, "database"), get_database_name(MyDatabaseId)) != 0)
			continue;
		entry.id = strtoll(column_text(table, tuple, "jobid"), NULL, 10);
		entry.role_name = column_text(table, tuple, "username");
		entry.role = get_role_oid(entry.role_name, true);
		entry.schedule = column_text(table, tuple, "schedule");
		entry.active = strcmp(column_text(table, tuple, "active"), "f") != 0;
		entry.works =
			current && can_log_in(entry.role) && has_privs_of_role(entry.role, job->owner);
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

		if (entry->active && entry->works)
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

/*
 * An entry that pg_cron would not let the caller remove is reported at the level `refusal`. One
 * that does not work gets a warning, as any role can make such an entry.
 */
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
		else if (!OidIsValid(entry->role))
			ereport(WARNING, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
					errmsg("job \"%s\" has a schedule of role \"%s\", which no longer exists",
						   job->name, entry->role_name),
					errdetail("Such an entry can keep pg_cron from running any job."),
					errhint("A superuser must call cron.unschedule(" INT64_FORMAT ").", entry->id));
		else
			ereport(entry->works ? refusal : WARNING, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
					errmsg("permission denied to remove the schedule of job \"%s\"", job->name),
					errhint("Role \"%s\" made it, and can call cron.unschedule(" INT64_FORMAT ").",
							entry->role_name, entry->id));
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
	const char *role = GetUserNameFromId(GetUserId(), false);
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
						quote_identifier(role)));
	if (!can_log_in(GetUserId()))
		ereport(ERROR, errcode(ERRCODE_INVALID_AUTHORIZATION_SPECIFICATION),
				errmsg("role \"%s\" cannot log in, so pg_cron cannot run its jobs", role),
				errhint("Call pool_schedule as a member of that role that can log in."));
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
