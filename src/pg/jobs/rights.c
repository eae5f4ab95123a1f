#include "pg/jobs/rights.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_extension.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/fmgroids.h"
#include "utils/guc.h"
#include "utils/syscache.h"

static Oid
extension_owner(void)
{
	Relation extensions = table_open(ExtensionRelationId, AccessShareLock);
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;
	Oid owner;

	ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
				CStringGetDatum("pool"));
	scan = systable_beginscan(extensions, ExtensionNameIndexId, true, NULL, 1, &key);
	tuple = systable_getnext(scan);
	owner = tuple != NULL ? ((Form_pg_extension) GETSTRUCT(tuple))->extowner : InvalidOid;
	systable_endscan(scan);
	table_close(extensions, AccessShareLock);
	return owner;
}

bool
role_exists(Oid role)
{
	return SearchSysCacheExists1(AUTHOID, ObjectIdGetDatum(role));
}

bool
has_right(Right right, Oid owner, const List *readers)
{
	Oid caller = GetUserId();
	ListCell *cell;

	if (right == RIGHT_RUN)
		return role_exists(owner) && has_privs_of_role(caller, owner) &&
			   member_can_set_role(caller, owner);
	if (has_privs_of_role(caller, owner))
		return true;
	if (right == RIGHT_READ)
		foreach (cell, readers)
			if (has_privs_of_role(caller, lfirst_oid(cell)))
				return true;
	return has_privs_of_role(caller, extension_owner());
}

void
require_right(Right right, const char *job_name, Oid owner, const List *readers)
{
	if (has_right(right, owner, readers))
		return;
	if (right == RIGHT_READ)
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("permission denied for job \"%s\"", job_name),
				errhint("Its owner can let a role read its models with pool_grant."));
	ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg("must be owner of job \"%s\"", job_name),
			role_exists(owner) ? 0 : errdetail("The role that owned it no longer exists."));
}

Sandbox
sandbox_enter(Oid owner)
{
	Sandbox sandbox;

	GetUserIdAndSecContext(&sandbox.user, &sandbox.security_context);
	SetUserIdAndSecContext(owner, sandbox.security_context | SECURITY_LOCAL_USERID_CHANGE |
									  SECURITY_RESTRICTED_OPERATION);
	sandbox.settings_level = NewGUCNestLevel();
	return sandbox;
}

void
sandbox_leave(const Sandbox *sandbox)
{
	AtEOXact_GUC(false, sandbox->settings_level);
	SetUserIdAndSecContext(sandbox->user, sandbox->security_context);
}
