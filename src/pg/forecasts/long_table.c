/* The aggregates that make a forecast from the rows of a long table. */
#include "pg/glue.h"

#include "forecast/long_table.h"

static LongTable *
table_argument(FunctionCallInfo fcinfo, int n)
{
	return PG_ARGISNULL(n) ? NULL : (LongTable *) PG_GETARG_POINTER(n);
}

/* A row with a NULL is skipped, except that a bin's NULL bound means that it has none. */
static Datum
add_row(FunctionCallInfo fcinfo, LongKind kind)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	LongTable *table = table_argument(fcinfo, 0);
	int width = long_row_width(kind);
	bool rearrange = PG_NARGS() > 1 + width && PG_GETARG_BOOL(1 + width);
	double row[MAX_LONG_WIDTH] = {-INFINITY, INFINITY};

	for (int n = 1; n < PG_NARGS(); n++)
	{
		bool is_bound = kind == LONG_HISTOGRAM && n < width;

		if (PG_ARGISNULL(n) && !is_bound)
			return unchanged_state(fcinfo);
		if (!PG_ARGISNULL(n) && n <= width)
			row[n - 1] = PG_GETARG_FLOAT8(n);
	}
	PG_RETURN_POINTER(long_table_add(table, arena, kind, rearrange, row));
}

SQL_FUNCTION(pool_sample_step)
{
	return add_row(fcinfo, LONG_SAMPLE);
}

SQL_FUNCTION(pool_quantiles_step)
{
	return add_row(fcinfo, LONG_QUANTILES);
}

SQL_FUNCTION(pool_categorical_step)
{
	return add_row(fcinfo, LONG_CATEGORICAL);
}

SQL_FUNCTION(pool_histogram_step)
{
	return add_row(fcinfo, LONG_HISTOGRAM);
}

SQL_FUNCTION(pool_cdf_step)
{
	return add_row(fcinfo, LONG_CDF);
}

SQL_FUNCTION(pool_long_table_combine)
{
	Arena *arena = arena_of(aggregate_context(fcinfo));
	const LongTable *other = table_argument(fcinfo, 1);

	if (other == NULL)
		return unchanged_state(fcinfo);
	PG_RETURN_POINTER(long_table_merge(table_argument(fcinfo, 0), arena, other));
}

SQL_FUNCTION(pool_long_table_serialize)
{
	ByteBuffer bytes = {0};

	aggregate_context(fcinfo);
	long_table_to_wire(&bytes, table_argument(fcinfo, 0));
	return varlena_datum(&bytes);
}

SQL_FUNCTION(pool_long_table_deserialize)
{
	Wire in = wire_from_bytea(PG_GETARG_DATUM(0), "long table");

	aggregate_context(fcinfo);
	PG_RETURN_POINTER(long_table_from_wire(&in));
}

SQL_FUNCTION(pool_long_table_final)
{
	aggregate_context(fcinfo);
	return dist_datum(long_table_forecast(table_argument(fcinfo, 0)));
}
