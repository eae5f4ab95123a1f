/* Single values, from SQL to the core and back. */
#include "pg/glue.h"

#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/fmgrprotos.h"

MemoryContext
aggregate_context(FunctionCallInfo fcinfo)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		fail(FAIL_UNSUPPORTED, "this function can only be called by an aggregate");
	return context;
}

void
fail_stored_dist(const Dist *dist)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("cannot read a stored forecast of format version %d and family number %d",
				   dist->version, dist->family),
			errhint("If a later release of pool wrote it, install that release."));
}

Datum
dist_result(FunctionCallInfo fcinfo, Dist *dist)
{
	if (dist == NULL)
		PG_RETURN_NULL();
	return dist_datum(dist);
}

Datum
number_result(FunctionCallInfo fcinfo, double value)
{
	if (isnan(value))
		PG_RETURN_NULL();
	PG_RETURN_FLOAT8(value + 0.0);
}

int
choice_from_datum(Datum datum, const Choices *choices)
{
	return choice_by_name(choices, DatumGetCString(DirectFunctionCall1(enum_out, datum)));
}

Datum
varlena_datum(const ByteBuffer *buffer)
{
	return PointerGetDatum(
		cstring_to_text_with_len(buffer->data ? buffer->data : "", buffer->length));
}

Wire
wire_from_message(Datum message, const char *what)
{
	StringInfo buffer = (StringInfo) DatumGetPointer(message);
	Wire wire = {buffer->data + buffer->cursor, buffer->data + buffer->len, what};

	buffer->cursor = buffer->len;
	return wire;
}

Wire
wire_from_bytea(Datum bytes, const char *what)
{
	const bytea *value = DatumGetByteaPP(bytes);

	return (Wire){VARDATA_ANY(value), VARDATA_ANY(value) + VARSIZE_ANY_EXHDR(value), what};
}
