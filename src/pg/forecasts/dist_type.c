/* The type dist: input and output, casts and order. */
#include "pg/glue.h"

#include "forecast/codec/codec.h"
#include "pg/type_support.h"

INPUT_OUTPUT_FUNCTIONS("dist", pool_dist, dist, dist_datum, dist_from_datum)

SQL_FUNCTION(pool_dist_from_jsonb)
{
	const Json *json = json_from_datum(PG_GETARG_DATUM(0), "type dist");

	return dist_result(fcinfo, json->kind == JSON_NULL ? NULL : dist_from_json(json));
}

SQL_FUNCTION(pool_dist_to_jsonb)
{
	ByteBuffer out = {0};

	dist_to_json(&out, dist_from_datum(PG_GETARG_DATUM(0)));
	return jsonb_datum(&out);
}

static int
compare_dists(Datum a, Datum b)
{
	return dist_compare(dist_from_datum(a), dist_from_datum(b));
}

ORDERING_FUNCTIONS(pool_dist, compare_dists)
