/* The type pool_model: input and output, casts and order. */
#include "pg/glue.h"

#include "model/codec.h"
#include "pg/models/model_value.h"
#include "pg/type_support.h"

static const StoredModel *
stored_model(Datum datum)
{
	return (const StoredModel *) PG_DETOAST_DATUM(datum);
}

static StoredModel *
model_from_text(const char *text)
{
	return model_from_json(json_parse(text, "type pool_model"));
}

INPUT_OUTPUT_FUNCTIONS("pool_model", pool_pool_model, model, stored_model_datum, stored_model)

SQL_FUNCTION(pool_pool_model_from_jsonb)
{
	const Json *json = json_from_datum(PG_GETARG_DATUM(0), "type pool_model");

	if (json->kind == JSON_NULL)
		PG_RETURN_NULL();
	if (json->kind == JSON_STRING)
		return stored_model_datum(model_from_text(json->string));
	return stored_model_datum(model_from_json(json));
}

SQL_FUNCTION(pool_pool_model_to_jsonb)
{
	ByteBuffer out = {0};

	model_to_text(&out, stored_model(PG_GETARG_DATUM(0)));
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
