/* SQL arrays, to the core's lists and back. */
#include "pg/glue.h"

#include "catalog/pg_type.h"

int
count_items(const ArrayType *array, const char *what)
{
	int length = ARR_NDIM(array) > 0;

	for (int i = 0; i < ARR_NDIM(array); i++)
	{
		int extent = ARR_DIMS(array)[i];

		if (length > 1 && extent > 1)
			fail_with(FAIL_ARRAY_SHAPE,
					  format_text("It has dimensions of length %d and %d.", length, extent),
					  "To use all of its items as one list, write ARRAY(SELECT unnest(x)).",
					  "%s must be a one-dimensional array", what);
		length *= extent;
	}
	return length;
}

double *
numbers_from_datum(Datum datum, const char *what, NullItems nulls, int *count)
{
	ArrayType *array = DatumGetArrayTypeP(datum);
	int length = count_items(array, what);
	const double *stored = (const double *) ARR_DATA_PTR(array);
	const bits8 *present = ARR_NULLBITMAP(array);
	double *values = allocate(length * sizeof(double));

	*count = 0;
	for (int i = 0; i < length; i++)
	{
		check_interrupts_at(i);
		if (!item_is_null(present, i))
			values[(*count)++] = require(what, *stored++, DOMAIN_EXTENDED);
		else if (nulls == NULL_ITEMS_AS_NAN)
			values[(*count)++] = NAN;
		else if (nulls == NULL_ITEMS_REFUSED)
			fail_null_item(what, i, length);
	}
	return values;
}

const double *
numbers_in_place(Datum datum, const char *what, int *count)
{
	ArrayType *array = DatumGetArrayTypeP(datum);

	*count = ARR_NDIM(array) == 1 ? ARR_DIMS(array)[0] : count_items(array, what);
	return ARR_HASNULL(array) && array_contains_nulls(array) ? NULL
															 : (const double *) ARR_DATA_PTR(array);
}

Datum
numbers_datum(const double *values, int count)
{
	Datum *items = allocate(count * sizeof(Datum));

	for (int i = 0; i < count; i++)
		items[i] = Float8GetDatum(values[i] + 0.0);
	return PointerGetDatum(
		construct_array(items, count, FLOAT8OID, sizeof(double), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

int
read_components(Datum datum, const Dist **components)
{
	ArrayType *array = DatumGetArrayTypeP(datum);
	int count = ARR_NDIM(array) == 1 ? ARR_DIMS(array)[0] : count_items(array, "components");
	const bits8 *present = ARR_NULLBITMAP(array);
	char *item = ARR_DATA_PTR(array);

	if (unlikely(count > MAX_COMPONENTS))
		require_at_most("components", count, MAX_COMPONENTS);
	for (int i = 0; i < count; i++)
	{
		components[i] = NULL;
		if (item_is_null(present, i))
			continue;
		components[i] = dist_from_datum(PointerGetDatum(item));
		item += DOUBLEALIGN(VARSIZE_ANY(item));
	}
	return count;
}

DistArg
components_from_datum(Datum datum)
{
	const Dist *components[MAX_COMPONENTS];
	int count = read_components(datum, components);

	return DISTS_ARG(allocate_copy(components, count * sizeof(Dist *)), count);
}
