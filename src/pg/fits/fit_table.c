/* pool_fit_table: each pass that the core asks for is one aggregate query. */
#include "pg/fits/support.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "fit/table/fit_table.h"
#include "pg/jobs/source.h"
#include "pg/models/model_value.h"
#include "pg/fits/pass_type.h"

typedef struct TableReader
{
	Source source;
	const char *schema; /* the extension's, quoted */
	Oid pass_type;
	const char *case_weight; /* these two are pieces of SQL */
	const char *grouping;
	int n_passes;
} TableReader;

static void
report(void *context, const char *progress)
{
	TableReader *reader = context;

	ereport(report_progress ? NOTICE : DEBUG1,
			errmsg("pool_fit_table pass %d: %s", ++reader->n_passes, progress), errhidestmt(true));
}

/*
 * Being read-only, every query has the caller's snapshot. The parameter is planned as a constant,
 * which postgres_fdw can send with an aggregate.
 */
static void
run_query(const char *query, Oid type, Datum *parameter)
{
	SPI_connect();
	if (SPI_execute_with_args(query, parameter != NULL, &type, parameter, NULL, true, 0) !=
			SPI_OK_SELECT ||
		SPI_processed != 1)
		elog(ERROR, "a pass of pool_fit_table did not return one row");
}

static Datum
result_column(int column, bool *is_null)
{
	return SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, column, is_null);
}

static void
run_pass(void *context, Pass *pass)
{
	const TableReader *reader = context;
	Datum plan = pass_datum(pass);
	char *query =
		psprintf("SELECT %s._pool_pass(s.components, s.y::pg_catalog.float8, %s, $1) "
				 "FROM %s AS s %s",
				 reader->schema, reader->case_weight, reader->source.name, reader->grouping);
	bool is_null;
	Datum result;

	if (*reader->grouping != '\0')
		query = psprintf("SELECT %s._pool_pass_merge(part) FROM (%s) AS parts (part)",
						 reader->schema, query);

	/* The pass grows in the caller's memory; what it is read from goes with SPI's. */
	run_query(query, reader->pass_type, &plan);
	result = result_column(1, &is_null);
	if (!is_null)
		pass_merge(pass, pass_from_datum(result));
	SPI_finish();
	pfree(DatumGetPointer(plan));
}

/*
 * The rows may be read in any number of parts, by workers, shards or values of the shard key, so
 * the size of the whole must set each one's sample. No forecast is built here. Weights are capped,
 * since it is for the survey to say whether their sum overflows.
 */
static void
measure(TableReader *reader, TableSource *source)
{
	bool is_null;
	Datum total;

	run_query(psprintf("SELECT pg_catalog.sum(n)::pg_catalog.float8, pg_catalog.sum(weight) "
					   "FROM (SELECT pg_catalog.count(*), "
					   "pg_catalog.sum(pg_catalog.float8smaller(%s, '1e280')) FROM %s AS s "
					   "WHERE s.y IS NOT NULL %s) AS parts (n, weight)",
					   reader->case_weight, reader->source.name, reader->grouping),
			  InvalidOid, NULL);
	total = result_column(2, &is_null);
	if (!is_null && in_domain(DatumGetFloat8(total), DOMAIN_POSITIVE))
	{
		source->total_weight = DatumGetFloat8(total);
		source->n_rows = DatumGetFloat8(result_column(1, &is_null));
	}
	SPI_finish();
	report(reader, psprintf("rows with an outcome %.0f", source->n_rows));
}

static const char *
grouping_by(const Source *source, const char *shard_key)
{
	if (get_attnum(source->relation, shard_key) <= 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("source %s has no column \"%s\"", source->name, shard_key),
				errhint("shard_key names the column by which the source is partitioned."));
	return psprintf("GROUP BY s.%s", quote_identifier(shard_key));
}

static TableReader
reader_open(FunctionCallInfo fcinfo)
{
	Oid schema = get_func_namespace(fcinfo->flinfo->fn_oid);
	TableReader reader = {
		.source = source_open(PG_GETARG_OID(0), schema, &component_inputs),
		.schema = quote_identifier(get_namespace_name(schema)),
		.pass_type = extension_type(schema, "pool_pass"),
	};

	reader.case_weight =
		reader.source.weighted ? "s.case_weight::pg_catalog.float8" : "1::pg_catalog.float8";
	reader.grouping =
		PG_ARGISNULL(3) ? "" : grouping_by(&reader.source, NameStr(*PG_GETARG_NAME(3)));
	return reader;
}

SQL_FUNCTION(pool_pool_fit_table)
{
	TableReader reader;
	TableSource source = {run_pass, report, &reader, .sample_budget = MOST_SAMPLE_BYTES};
	const Method *method;
	FitOptions options;
	FitSummary counts;
	const Model *model;

	if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
		PG_RETURN_NULL();
	method = pool_method_by_name(text_to_cstring(PG_GETARG_TEXT_PP(1)));
	options = options_parse(PG_ARGISNULL(2) ? NULL : json_from_datum(PG_GETARG_DATUM(2), "options"),
							method);
	reader = reader_open(fcinfo);
	source.arena = arena_of(CurrentMemoryContext);

	measure(&reader, &source);
	model = fit_table(&source, &options, &counts);
	if (model == NULL)
		warn_about_rows(&counts);
	return fit_result(fcinfo, model);
}
