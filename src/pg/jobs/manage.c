/* Making, changing and removing jobs, their history and their grants. */
#include "pg/jobs/fitter.h"
#include "pg/jobs/history.h"
#include "pg/jobs/schedule.h"
#include "pg/jobs/source.h"

#include "catalog/pg_class.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

static const char *
text_argument(FunctionCallInfo fcinfo, int n)
{
	return text_to_cstring(PG_GETARG_TEXT_PP(n));
}

static void
require_new_name(const Store *store, const char *name)
{
	if (name[0] == '\0')
		fail(FAIL_INVALID_PARAMETER, "a job's name must not be empty");
	require_at_most("bytes in a job's name", (int64) strlen(name), MAX_JOB_NAME_BYTES);
	if (job_find(store, name, GetTransactionSnapshot()) != NULL)
		ereport(
			ERROR, errcode(ERRCODE_DUPLICATE_OBJECT), errmsg("job \"%s\" already exists", name),
			errhint("Names are unique in a database. Its owner can change it with pool_alter."));
}

static void
set_source(const Store *store, Job *job, Oid relation, const SourceInputs *inputs)
{
	Source source = source_open(relation, store->schema, inputs);
	Sandbox sandbox;

	if (get_rel_persistence(relation) == RELPERSISTENCE_TEMP)
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("source %s is temporary", source.name),
				errdetail("A job outlives the session that registers it."));
	sandbox = sandbox_enter(job->owner);
	source_require_readable(&source);
	sandbox_leave(&sandbox);
	source_remember(&source, job);
}

/* pool_register and pool_alter share their arguments. NULL leaves a setting as it is. */
static void
apply_settings(FunctionCallInfo fcinfo, const Store *store, Job *job)
{
	const SourceInputs *before = job->method != NULL ? inputs_of_method(job->method) : NULL;
	const SourceInputs *inputs;

	if (!PG_ARGISNULL(2))
		job->method = text_argument(fcinfo, 2);
	if (!PG_ARGISNULL(3))
		job->options = PointerGetDatum(PG_GETARG_JSONB_P(3));
	inputs = job_fit(job).fitter->inputs;
	if (!PG_ARGISNULL(1))
		set_source(store, job, PG_GETARG_OID(1), inputs);
	else if (inputs != before)
		source_of_job(job, store->schema, inputs); /* which must have the other columns too */
}

SQL_FUNCTION(pool_register)
{
	Job job = {.owner = GetUserId(), .last_run = DT_NOBEGIN};
	Store store;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1) || PG_ARGISNULL(2))
		PG_RETURN_NULL();
	store = store_open_to_write(fcinfo);
	job.options = DirectFunctionCall1(jsonb_in, CStringGetDatum("{}"));
	job.name = text_argument(fcinfo, 0);
	require_new_name(&store, job.name);
	apply_settings(fcinfo, &store, &job);
	job_insert(&store, &job);
	history_clear(&store, job.name); /* of a job whose row a superuser deleted */
	jobs_forget_dropped_roles(&store);
	store_close(&store);
	PG_RETURN_VOID();
}

SQL_FUNCTION(pool_alter)
{
	Store store;
	Job *job;

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	store = store_open_to_write(fcinfo);
	job = job_lock(&store, text_argument(fcinfo, 0), RIGHT_RUN);
	apply_settings(fcinfo, &store, job);
	job_update(&store, job);
	store_close(&store);
	PG_RETURN_VOID();
}

SQL_FUNCTION(pool_unregister)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_argument(fcinfo, 0), RIGHT_MANAGE);

	schedule_abandon(&store, job);
	history_clear(&store, job->name);
	job_delete(&store, job);
	store_close(&store);
	PG_RETURN_VOID();
}

SQL_FUNCTION(pool_prune)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_argument(fcinfo, 0), RIGHT_MANAGE);
	int64 removed = history_prune(&store, job->name, PG_GETARG_TIMESTAMPTZ(1));

	job_update(&store, job);
	store_close(&store);
	PG_RETURN_INT64(removed);
}

static void
set_reader(FunctionCallInfo fcinfo, bool may_read)
{
	Store store = store_open_to_write(fcinfo);
	Job *job = job_lock(&store, text_argument(fcinfo, 0), RIGHT_MANAGE);
	Oid role = PG_GETARG_OID(1);

	/* A regrole may be any number, and one that is free today could be anyone's tomorrow. */
	if (!role_exists(role))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("role with OID %u does not exist", role));
	job->readers =
		may_read ? list_append_unique_oid(job->readers, role) : list_delete_oid(job->readers, role);
	job_update(&store, job);
	store_close(&store);
}

SQL_FUNCTION(pool_grant)
{
	set_reader(fcinfo, true);
	PG_RETURN_VOID();
}

SQL_FUNCTION(pool_revoke)
{
	set_reader(fcinfo, false);
	PG_RETURN_VOID();
}
