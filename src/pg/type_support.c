#include "pg/type_support.h"

#include "common/hashfn.h"

int
compare_arguments(FunctionCallInfo fcinfo, Comparison compare)
{
	struct varlena *a = PG_GETARG_VARLENA_P(0);
	struct varlena *b = PG_GETARG_VARLENA_P(1);
	int order = compare(PointerGetDatum(a), PointerGetDatum(b));

	PG_FREE_IF_COPY(a, 0);
	PG_FREE_IF_COPY(b, 1);
	return order;
}

Datum
hash_argument(FunctionCallInfo fcinfo)
{
	struct varlena *value = PG_GETARG_VARLENA_PP(0);
	const unsigned char *bytes = (const unsigned char *) VARDATA_ANY(value);
	int length = VARSIZE_ANY_EXHDR(value);
	Datum hash = PG_NARGS() > 1 ? hash_any_extended(bytes, length, PG_GETARG_INT64(1))
								: hash_any(bytes, length);

	PG_FREE_IF_COPY(value, 0);
	return hash;
}
