/*
 * The types _pool_role and _pool_relation, by which a job points at roles and at its source.
 *
 * Like regrole and regclass they hold an OID, which follows a rename, and are dumped as a name.
 * Unlike those, they never print or read a bare number, which after a restore could be a
 * stranger's, and a name that the new database lacks does not fail the restore of every job. Both
 * cases become "-", which points at nothing.
 */
#include "pg/jobs/reference.h"

#include "catalog/namespace.h"
#include "libpq/pqformat.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/varlena.h"

#define NOTHING "-"

/* NIL for NOTHING. */
static List *
split_name(const char *text, int n_parts, const char *type)
{
	List *parts;

	if (strcmp(text, NOTHING) == 0)
		return NIL;
	if (!SplitIdentifierString(pstrdup(text), '.', &parts) || list_length(parts) != n_parts)
		fail(FAIL_INVALID_TEXT, "invalid input syntax for type %s: \"%s\"", type, text);
	return parts;
}

static Datum
found_or_warn(Oid found, const char *kind, const char *text)
{
	if (!OidIsValid(found))
		ereport(WARNING, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("%s %s, to which a job refers, does not exist", kind, text));
	return ObjectIdGetDatum(found);
}

SQL_FUNCTION(pool_role_in)
{
	const char *text = PG_GETARG_CSTRING(0);
	List *parts = split_name(text, 1, "_pool_role");

	if (parts == NIL)
		PG_RETURN_OID(InvalidOid);
	return found_or_warn(get_role_oid(linitial(parts), true), "role", text);
}

SQL_FUNCTION(pool_role_out)
{
	const char *name = GetUserNameFromId(PG_GETARG_OID(0), true);

	PG_RETURN_CSTRING(pstrdup(name != NULL ? quote_identifier(name) : NOTHING));
}

Oid
relation_by_name(const char *qualified_name)
{
	List *parts = split_name(qualified_name, 2, "_pool_relation");
	Oid schema = parts != NIL ? get_namespace_oid(linitial(parts), true) : InvalidOid;

	return OidIsValid(schema) ? get_relname_relid(lsecond(parts), schema) : InvalidOid;
}

char *
relation_name(Oid relation)
{
	const char *name = get_rel_name(relation);
	const char *schema = get_namespace_name(get_rel_namespace(relation));

	return name != NULL && schema != NULL ? quote_qualified_identifier(schema, name) : NULL;
}

SQL_FUNCTION(pool_relation_in)
{
	const char *text = PG_GETARG_CSTRING(0);

	if (strcmp(text, NOTHING) == 0)
		PG_RETURN_OID(InvalidOid);
	return found_or_warn(relation_by_name(text), "relation", text);
}

SQL_FUNCTION(pool_relation_out)
{
	const char *name = relation_name(PG_GETARG_OID(0));

	PG_RETURN_CSTRING(pstrdup(name != NULL ? name : NOTHING));
}

/* The binary form is the text, in the client's encoding. */
static Datum
receive_name(FunctionCallInfo fcinfo, PGFunction input)
{
	StringInfo message = (StringInfo) PG_GETARG_POINTER(0);
	int length;

	return DirectFunctionCall1(
		input, CStringGetDatum(pq_getmsgtext(message, message->len - message->cursor, &length)));
}

static Datum
send_name(FunctionCallInfo fcinfo, PGFunction output)
{
	const char *name = DatumGetCString(DirectFunctionCall1(output, PG_GETARG_DATUM(0)));

	return DirectFunctionCall1(textsend, CStringGetTextDatum(name));
}

SQL_FUNCTION(pool_role_recv)
{
	return receive_name(fcinfo, pool_role_in);
}

SQL_FUNCTION(pool_role_send)
{
	return send_name(fcinfo, pool_role_out);
}

SQL_FUNCTION(pool_relation_recv)
{
	return receive_name(fcinfo, pool_relation_in);
}

SQL_FUNCTION(pool_relation_send)
{
	return send_name(fcinfo, pool_relation_out);
}
