/* The type dist: input and output, casts and order. */
#include "pg/glue.h"

#include "forecast/codec/codec.h"
#include "pg/ordering.h"

SQL_FUNCTION(pool_dist_in)
{
	return dist_datum(dist_from_text(PG_GETARG_CSTRING(0)));
}

SQL_FUNCTION(pool_dist_out)
{
	ByteBuffer out = {0};

	dist_to_text(&out, dist_from_datum(PG_GETARG_DATUM(0)));
	PG_RETURN_CSTRING(out.data);
}

SQL_FUNCTION(pool_dist_recv)
{
	Wire in = wire_from_message(PG_GETARG_DATUM(0), "dist");
	Dist *dist = dist_from_wire(&in);

	wire_expect_end(&in);
	return dist_datum(dist);
}

SQL_FUNCTION(pool_dist_send)
{
	ByteBuffer out = {0};

	dist_to_wire(&out, dist_from_datum(PG_GETARG_DATUM(0)));
	return varlena_datum(&out);
}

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
