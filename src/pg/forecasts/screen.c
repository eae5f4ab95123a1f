/* The SQL function pool_screen. */
#include "pg/glue.h"

#include "catalog/pg_type.h"

#include "forecast/screen.h"

/* The result has the shape and the bounds of the array that was given. */
SQL_FUNCTION(pool_pool_screen)
{
	ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
	double fence = number_argument(fcinfo, 1, "fence", DOMAIN_POSITIVE_EXTENDED);
	const Dist *components[MAX_COMPONENTS];
	int count = read_components(PointerGetDatum(array), components);
	Datum *items;
	bool *nulls;

	if (screen_components(components, count, fence) == 0)
		PG_RETURN_ARRAYTYPE_P(array);
	items = palloc(count * sizeof(Datum));
	nulls = palloc(count * sizeof(bool));
	for (int i = 0; i < count; i++)
	{
		items[i] = PointerGetDatum(components[i]);
		nulls[i] = components[i] == NULL;
	}
	PG_RETURN_ARRAYTYPE_P(construct_md_array(items, nulls, ARR_NDIM(array), ARR_DIMS(array),
											 ARR_LBOUND(array), ARR_ELEMTYPE(array), -1, false,
											 TYPALIGN_DOUBLE));
}
