#include "pg/jobs/source.h"

#include "access/relation.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "parser/parse_node.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "pg/jobs/reference.h"

/* Every name here is qualified: the search path is the caller's, for the source's sake. */
#define KEY_SQL "COALESCE(s.group_key::pg_catalog.text, '') COLLATE pg_catalog.\"C\""
#define KEY_RANGE_SQL                                                                              \
	"WHERE " KEY_SQL " OPERATOR(pg_catalog.>=) %s AND " KEY_SQL " OPERATOR(pg_catalog.<=) %s"

const SourceInputs component_inputs = {
	.count = 1,
	.names = {"components"},
	.hint =
		"A source is a table or view with the columns components (dist[]) and y, and optionally case_weight and group_key.",
};

const SourceInputs predictor_inputs = {
	.count = 2,
	.names = {"location", "scale"},
	.are_numbers = true,
	.hint =
		"A source for EMOS has the columns location and scale (float8[]) and y, and optionally case_weight and group_key.",
};

static void
require_rows(Relation relation, const char *name)
{
	char kind = relation->rd_rel->relkind;

	if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE && kind != RELKIND_VIEW &&
		kind != RELKIND_MATVIEW && kind != RELKIND_FOREIGN_TABLE)
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg("source %s is not a table or view", name));
}

/* InvalidOid if there is no such column. */
static Oid
column_type(const Source *source, const char *column)
{
	AttrNumber number = get_attnum(source->relation, column);

	return number > 0 ? getBaseType(get_atttype(source->relation, number)) : InvalidOid;
}

static Oid
required_column_type(const Source *source, const char *column)
{
	Oid type = column_type(source, column);

	if (!OidIsValid(type))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("source %s has no column \"%s\"", source->name, column),
				errhint("%s", source->inputs->hint));
	return type;
}

static void
require_type(bool fits, const Source *source, const char *column, const char *expected)
{
	if (!fits)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" of source %s has type %s, but must be %s", column,
					   source->name, format_type_be(column_type(source, column)), expected),
				errhint("Cast it in a view."));
}

static bool
is_number(Oid type)
{
	char category;
	bool preferred;

	get_type_category_preferred(type, &category, &preferred);
	return category == TYPCATEGORY_NUMERIC;
}

static void
require_number(const Source *source, const char *column)
{
	require_type(is_number(required_column_type(source, column)), source, column, "a number");
}

static void
require_input(const Source *source, const char *column, Oid schema)
{
	Oid type = required_column_type(source, column);
	Oid item = get_element_type(type);

	if (source->inputs->are_numbers)
		require_type(OidIsValid(item) && is_number(item), source, column, "an array of numbers");
	else
		require_type(type == get_array_type(extension_type(schema, "dist")), source, column,
					 "dist[]");
}

Source
source_open(Oid relation_id, Oid schema, const SourceInputs *inputs)
{
	Relation relation = try_relation_open(relation_id, AccessShareLock);
	Source source = {inputs, relation_id};

	if (relation == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("source with OID %u does not exist", relation_id));
	source.name = relation_name(relation_id);
	source.owner = relation->rd_rel->relowner;
	require_rows(relation, source.name);
	relation_close(relation, NoLock);

	source.weighted = OidIsValid(column_type(&source, "case_weight"));
	source.grouped = OidIsValid(column_type(&source, "group_key"));
	for (int i = 0; i < inputs->count; i++)
		require_input(&source, inputs->names[i], schema);
	require_number(&source, "y");
	if (source.weighted)
		require_number(&source, "case_weight");
	return source;
}

/* Locks it too, so that it stays. */
static bool
relation_is_there(Oid relation_id)
{
	Relation relation = try_relation_open(relation_id, AccessShareLock);

	if (relation != NULL)
		relation_close(relation, NoLock);
	return relation != NULL;
}

Source
source_of_job(const Job *job, Oid schema, const SourceInputs *inputs)
{
	Oid relation;
	Source source;

	if (strcmp(job->source_name, UNCONFIRMED_SOURCE) == 0)
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("the job was restored by a role that cannot act as its owner"),
				errhint("If you trust its source, name that again with pool_alter."));

	relation = relation_is_there(job->source) ? job->source : relation_by_name(job->source_name);
	if (!OidIsValid(relation))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
				errmsg("source %s does not exist", job->source_name),
				errhint("Create it again, or name another with pool_alter."));
	source = source_open(relation, schema, inputs);

	/* Both a name and, in time, an OID can be taken by anyone who may create a view. */
	if (source.owner != job->source_owner && !has_privs_of_role(source.owner, job->owner))
		ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
				errmsg("source %s has a new owner, \"%s\"", source.name,
					   GetUserNameFromId(source.owner, false)),
				errhint("If you trust that role, name the source again with pool_alter."));
	return source;
}

void
source_remember(const Source *source, Job *job)
{
	job->source = source->relation;
	job->source_name = source->name;
	job->source_owner = source->owner;
	job->grouped = source->grouped;
}

/* The source is locked, but its schema's owner can still give its name to another relation. */
static Node *
require_same_relation(ParseState *parser, ColumnRef *reference, Node *column)
{
	const Source *source = parser->p_ref_hook_state;

	if (linitial_node(RangeTblEntry, parser->p_rtable)->relid != source->relation)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("source %s was renamed while it was being read", source->name));
	return NULL;
}

static void
watch_columns(ParseState *parser, void *source)
{
	parser->p_post_columnref_hook = require_same_relation;
	parser->p_ref_hook_state = source;
}

static Portal
open_cursor(const Source *source, const char *query)
{
	SPIPlanPtr plan =
		SPI_prepare_params(query, watch_columns, (void *) source, CURSOR_OPT_NO_SCROLL);

	return SPI_cursor_open_with_paramlist(NULL, plan, NULL, true);
}

Portal
source_rows(const Source *source, const char *first, const char *last)
{
	const char *range =
		first != NULL ? psprintf(KEY_RANGE_SQL, quote_literal_cstr(first), quote_literal_cstr(last))
					  : "";
	const char *inputs = "";

	for (int i = 0; i < source->inputs->count; i++)
		inputs = psprintf("%s, s.%s%s", inputs, source->inputs->names[i],
						  source->inputs->are_numbers ? "::pg_catalog.float8[]" : "");
	return open_cursor(source,
					   psprintf("SELECT %s, s.y::pg_catalog.float8, %s::pg_catalog.float8%s "
								"FROM %s AS s %s %s",
								source->grouped ? KEY_SQL : "''::pg_catalog.text",
								source->weighted ? "s.case_weight" : "1", inputs, source->name,
								range, source->grouped ? "ORDER BY 1" : ""));
}

Portal
source_group_keys(const Source *source)
{
	return open_cursor(
		source, psprintf("SELECT DISTINCT " KEY_SQL " FROM %s AS s ORDER BY 1", source->name));
}

void
source_require_readable(const Source *source)
{
	/* Privileges are checked when the executor starts. */
	PushActiveSnapshot(GetTransactionSnapshot());
	SPI_connect();
	SPI_cursor_close(source_rows(source, NULL, NULL));
	SPI_finish();
	PopActiveSnapshot();
}
