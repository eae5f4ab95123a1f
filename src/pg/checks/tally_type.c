#include "pg/checks/tally_type.h"

#include "pg/type_support.h"

const Tally *
tally_from_datum(Datum datum)
{
	const Tally *tally = (const Tally *) PG_DETOAST_DATUM(datum);

	if (unlikely(tally->version != TALLY_FORMAT_VERSION || tally->kind >= TALLY_KINDS))
		fail_with(FAIL_UNSUPPORTED, NULL,
				  "If a later release of pool wrote it, install that release.",
				  "cannot read a stored pool_tally of format version %d and kind %d",
				  tally->version, tally->kind);
	return tally;
}

Tally *
tally_to_update(FunctionCallInfo fcinfo)
{
	const Tally *tally = tally_from_datum(PG_GETARG_DATUM(0));

	return AggCheckCallContext(fcinfo, NULL) ? (Tally *) tally : tally_copy(NULL, tally);
}

Datum
tally_datum(Tally *tally)
{
	SET_VARSIZE(tally, tally_bytes(tally));
	return PointerGetDatum(tally);
}

INPUT_OUTPUT_FUNCTIONS("pool_tally", pool_tally, tally, tally_datum, tally_from_datum)

SQL_FUNCTION(pool_tally_combine)
{
	Tally *tally = tally_to_update(fcinfo);

	tally_merge(tally, tally_from_datum(PG_GETARG_DATUM(1)));
	return tally_datum(tally);
}
