#include "pg/jobs/store.h"

#include "access/table.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

static Relation
open_table(Oid schema, const char *name, int n_columns, LOCKMODE mode)
{
	Relation table = try_table_open(get_relname_relid(name, schema), mode);

	/* The layout is taken on trust, so a look-alike made after DROP EXTENSION must not pass. */
	if (table == NULL || !superuser_arg(table->rd_rel->relowner) ||
		RelationGetNumberOfAttributes(table) != n_columns || !OidIsValid(primary_index(table)))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("table \"%s\" of extension \"pool\" is missing or has been altered", name));
	return table;
}

static Store
store_open(FunctionCallInfo fcinfo, LOCKMODE mode)
{
	Store store;

	store.schema = get_func_namespace(fcinfo->flinfo->fn_oid);
	store.jobs = open_table(store.schema, "_pool_job", JOB_COLUMNS, mode);
	store.fits = open_table(store.schema, "_pool_fit", HISTORY_COLUMNS, mode);
	return store;
}

Store
store_open_to_read(FunctionCallInfo fcinfo)
{
	return store_open(fcinfo, AccessShareLock);
}

Store
store_open_to_write(FunctionCallInfo fcinfo)
{
	PreventCommandIfReadOnly(psprintf("%s()", get_func_name(fcinfo->flinfo->fn_oid)));
	return store_open(fcinfo, RowExclusiveLock);
}

void
store_close(Store *store)
{
	table_close(store->fits, NoLock);
	table_close(store->jobs, NoLock);
}

Oid
primary_index(Relation table)
{
	list_free(RelationGetIndexList(table)); /* which sets rd_pkindex */
	return table->rd_pkindex;
}

const char *
refit_status_name(RefitStatus status)
{
	static const char *const names[] = {
		[REFIT_OK] = "ok",
		[REFIT_UNCONVERGED] = "unconverged",
		[REFIT_FAILED] = "failed",
	};

	return names[status];
}
