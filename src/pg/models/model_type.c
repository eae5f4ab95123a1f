/* The type pool_model: input and output, casts and order. */
#include "pg/glue.h"

#include "model/codec.h"
#include "pg/models/model_value.h"
#include "pg/ordering.h"

static const StoredModel *
stored_argument(FunctionCallInfo fcinfo)
{
	return (const StoredModel *) PG_GETARG_VARLENA_P(0);
}

SQL_FUNCTION(pool_pool_model_in)
{
	return stored_model_datum(model_from_json(json_parse(PG_GETARG_CSTRING(0), "type pool_model")));
}

SQL_FUNCTION(pool_pool_model_out)
{
	ByteBuffer out = {0};

	model_to_json(&out, stored_argument(fcinfo));
	PG_RETURN_CSTRING(out.data);
}

SQL_FUNCTION(pool_pool_model_recv)
{
	Wire in = wire_from_message(PG_GETARG_DATUM(0), "pool_model");
	StoredModel *stored = model_from_wire(&in);

	wire_expect_end(&in);
	return stored_model_datum(stored);
}

SQL_FUNCTION(pool_pool_model_send)
{
	ByteBuffer out = {0};

	model_to_wire(&out, stored_argument(fcinfo));
	return varlena_datum(&out);
}

SQL_FUNCTION(pool_pool_model_from_jsonb)
{
	const Json *json = json_from_datum(PG_GETARG_DATUM(0), "type pool_model");

	if (json->kind == JSON_NULL)
		PG_RETURN_NULL();
	return stored_model_datum(model_from_json(json));
}

SQL_FUNCTION(pool_pool_model_to_jsonb)
{
	ByteBuffer out = {0};

	model_to_json(&out, stored_argument(fcinfo));
	return jsonb_datum(&out);
}

/* Models have no natural order, so their bytes give one. */
static int
compare_models(Datum a, Datum b)
{
	const struct varlena *first = (const struct varlena *) DatumGetPointer(a);
	const struct varlena *second = (const struct varlena *) DatumGetPointer(b);
	size_t first_size = VARSIZE(first);
	size_t second_size = VARSIZE(second);
	int order = memcmp(VARDATA(first), VARDATA(second), Min(first_size, second_size) - VARHDRSZ);

	if (order != 0)
		return order > 0 ? 1 : -1;
	return (first_size > second_size) - (first_size < second_size);
}

ORDERING_FUNCTIONS(pool_pool_model, compare_models)
