#include "pg/jobs/store.h"

#include "access/genam.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"

typedef struct ColumnLayout
{
	Oid type;
	bool nullable;
} ColumnLayout;

Oid
extension_type(Oid schema, const char *name)
{
	return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
						   ObjectIdGetDatum(schema));
}

static bool
has_columns(Relation table, const ColumnLayout *columns, int n_columns)
{
	if (RelationGetNumberOfAttributes(table) != n_columns)
		return false;
	for (int i = 0; i < n_columns; i++)
	{
		Form_pg_attribute column = TupleDescAttr(RelationGetDescr(table), i);

		if (column->atttypid != columns[i].type || !(column->attnotnull || columns[i].nullable))
			return false;
	}
	return true;
}

/* The key must be the leading columns, and the catalogs' routines keep only plain indexes. */
static bool
has_indexes(Relation table, int n_keys)
{
	List *indexes = RelationGetIndexList(table);
	bool fit = OidIsValid(primary_index(table));
	ListCell *cell;

	foreach (cell, indexes)
	{
		Relation index = index_open(lfirst_oid(cell), AccessShareLock);
		Form_pg_index facts = index->rd_index;

		fit &= RelationGetIndexExpressions(index) == NIL &&
			   RelationGetIndexPredicate(index) == NIL && facts->indimmediate &&
			   !facts->indisexclusion;
		for (int i = 0; facts->indisprimary && i < n_keys; i++)
			fit &= facts->indnkeyatts == n_keys && facts->indkey.values[i] == i + 1;
		index_close(index, AccessShareLock);
	}
	list_free(indexes);
	return fit;
}

/* Rows are taken apart by position, and the table's owner need not be a superuser. */
static Relation
open_table(Oid function, const char *name, const ColumnLayout *columns, int n_columns, int n_keys,
		   LOCKMODE mode)
{
	Oid extension = getExtensionOfObject(ProcedureRelationId, function);
	Relation table = try_table_open(get_relname_relid(name, get_func_namespace(function)), mode);

	if (table == NULL || !OidIsValid(extension) ||
		getExtensionOfObject(RelationRelationId, RelationGetRelid(table)) != extension)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("table \"%s\" of extension \"pool\" is missing", name),
				errhint("If it was renamed, moved or taken out of the extension, undo that."));
	if (!has_columns(table, columns, n_columns) || !has_indexes(table, n_keys))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("table \"%s\" of extension \"pool\" has been altered", name),
				errdetail("Its columns and primary key must be as installed, and any other index "
						  "must be a plain one."),
				errhint("Undo the change, or dump and restore the database."));
	return table;
}

static Store
store_open(FunctionCallInfo fcinfo, LOCKMODE mode)
{
	Oid function = fcinfo->flinfo->fn_oid;
	Oid schema = get_func_namespace(function);
	Oid role = extension_type(schema, "_pool_role");
	const ColumnLayout jobs[JOB_COLUMNS] = {
		[JOB_NAME] = {TEXTOID},
		[JOB_OWNER] = {role},
		[JOB_READERS] = {get_array_type(role)},
		[JOB_SOURCE] = {extension_type(schema, "_pool_relation")},
		[JOB_SOURCE_NAME] = {TEXTOID},
		[JOB_SOURCE_OWNER] = {role},
		[JOB_GROUPED] = {BOOLOID},
		[JOB_METHOD] = {TEXTOID},
		[JOB_OPTIONS] = {JSONBOID},
		[JOB_LAST_RUN] = {TIMESTAMPTZOID, true},
		[JOB_LAST_STATUS] = {TEXTOID, true},
		[JOB_LAST_ERROR] = {TEXTOID, true},
	};
	const ColumnLayout fits[HISTORY_COLUMNS] = {
		[HISTORY_JOB] = {TEXTOID},
		[HISTORY_GROUP_KEY] = {TEXTOID},
		[HISTORY_FITTED_AT] = {TIMESTAMPTZOID},
		[HISTORY_STATUS] = {TEXTOID},
		[HISTORY_ERROR] = {TEXTOID, true},
		[HISTORY_MODEL] = {extension_type(schema, "pool_model"), true},
	};
	Store store = {schema};

	store.jobs = open_table(function, "_pool_job", jobs, JOB_COLUMNS, 1, mode);
	store.fits = open_table(function, "_pool_fit", fits, HISTORY_COLUMNS, 3, mode);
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
