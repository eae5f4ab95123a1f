/* The constructors of forecasts, pools included: one for each family, driven by its signature. */
#include "pg/glue.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

/* NULL items become NaN, and dist_make decides what they mean. */
static void
read_numbers(Datum datum, const char *what, DistArg *arg)
{
	ArrayType *array = DatumGetArrayTypeP(datum);

	arg->numbers = numbers_from_datum(PointerGetDatum(array), what, NULL_ITEMS_AS_NAN, &arg->count);
	arg->has_nulls = array_contains_nulls(array);
}

/* False if the argument amounts to NULL: draws of which every one is missing. */
static bool
read_argument(Datum datum, const Argument *declared, DistArg *arg)
{
	arg->given = true;
	switch (declared->kind)
	{
		case ARG_NUMBER:
			arg->number = DatumGetFloat8(datum);
			break;
		case ARG_NUMBERS:
			read_numbers(datum, declared->name, arg);
			break;
		case ARG_DRAWS:
			arg->numbers =
				numbers_from_datum(datum, declared->name, NULL_ITEMS_SKIPPED, &arg->count);
			return arg->count > 0 || ARR_NDIM(DatumGetArrayTypeP(datum)) == 0;
		case ARG_DIST:
			arg->dist = dist_from_datum(datum);
			break;
		case ARG_DISTS:
			*arg = components_from_datum(datum);
			break;
		case ARG_NAME:
			arg->name = TextDatumGetCString(datum);
			break;
		case ARG_CHOICE:
			arg->choice = choice_from_datum(datum, declared->choices);
			break;
		case ARG_FLAG:
			arg->flag = DatumGetBool(datum);
			break;
	}
	return true;
}

static Datum
construct(FunctionCallInfo fcinfo, FamilyId id)
{
	const Family *family = families[id];
	DistArg args[MAX_ARGUMENTS] = {0};

	for (int i = 0; i < family->n_arguments; i++)
	{
		if (argument_is_absent(fcinfo, i) && !family->arguments[i].optional)
			PG_RETURN_NULL();
	}
	for (int i = 0; i < family->n_arguments; i++)
	{
		if (!argument_is_absent(fcinfo, i) &&
			!read_argument(PG_GETARG_DATUM(i), &family->arguments[i], &args[i]))
			PG_RETURN_NULL();
	}
	return dist_result(fcinfo, dist_make(id, args));
}

#define AS_CONSTRUCTOR(id, NAME, name)                                                             \
	SQL_FUNCTION(pool_make_##name)                                                                 \
	{                                                                                              \
		if (FAMILY_##NAME == FAMILY_NORMAL)                                                        \
			return dist_datum(dist_make_normal(PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)));         \
		return construct(fcinfo, FAMILY_##NAME);                                                   \
	}
FOR_EACH_FAMILY(AS_CONSTRUCTOR)

/* A NULL mean or standard deviation makes that component absent. */
SQL_FUNCTION(pool_dist_normal_array)
{
	int count;
	int n_stddevs;
	const double *means =
		numbers_from_datum(PG_GETARG_DATUM(0), "means", NULL_ITEMS_AS_NAN, &count);
	const double *stddevs =
		numbers_from_datum(PG_GETARG_DATUM(1), "stddevs", NULL_ITEMS_AS_NAN, &n_stddevs);
	Oid *dist_type = fcinfo->flinfo->fn_extra;
	Datum *items;
	bool *absent;

	require_same_length("means", count, "stddevs", n_stddevs);
	require_at_most("components", count, MAX_COMPONENTS);
	if (dist_type == NULL)
	{
		dist_type = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(Oid));
		*dist_type = get_element_type(get_func_rettype(fcinfo->flinfo->fn_oid));
		fcinfo->flinfo->fn_extra = dist_type;
	}

	items = allocate(count * sizeof(Datum));
	absent = allocate(count * sizeof(bool));
	for (int i = 0; i < count; i++)
	{
		absent[i] = isnan(means[i]) || isnan(stddevs[i]);
		items[i] = absent[i] ? 0 : dist_datum(dist_make_normal(means[i], stddevs[i]));
	}
	PG_RETURN_ARRAYTYPE_P(construct_md_array(items, absent, 1, &count, (int[]){1}, *dist_type, -1,
											 false, TYPALIGN_DOUBLE));
}
