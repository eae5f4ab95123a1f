#include "forecast/null_items.h"

static bool
is_all_null(const DistArg *list)
{
	for (int i = 0; i < list->count; i++)
		if (!isnan(list->numbers[i]))
			return false;
	return true;
}

static void
drop_pairs(DistArg *keys, DistArg *values)
{
	int kept = 0;

	for (int i = 0; i < values->count; i++)
	{
		if (isnan(values->numbers[i]))
			continue;
		keys->numbers[kept] = keys->numbers[i];
		values->numbers[kept++] = values->numbers[i];
	}
	keys->count = values->count = kept;
}

static void
open_ends(DistArg *list)
{
	if (isnan(list->numbers[0]))
		list->numbers[0] = -INFINITY;
	if (isnan(list->numbers[list->count - 1]))
		list->numbers[list->count - 1] = INFINITY;
}

/* `dropped` marks by NaN the items that are about to go. It may be NULL. */
static void
refuse_nulls(const char *what, const DistArg *list, const double *dropped)
{
	for (int i = 0; list->has_nulls && i < list->count; i++)
		if (isnan(list->numbers[i]) && (dropped == NULL || !isnan(dropped[i])))
			fail_null_item(what, i, list->count);
}

bool
resolve_null_items(const Family *family, DistArg *args)
{
	const Argument *declared = family->arguments;

	for (int i = 0; i < family->n_arguments; i++)
		if (args[i].has_nulls && is_all_null(&args[i]) &&
			(declared[i].nulls == NULL_IF_ALL || declared[i].nulls == NULL_DROPS_PAIR))
			return false;

	for (int i = family->n_arguments - 1; i >= 0; i--)
	{
		if (!args[i].has_nulls)
			continue;
		if (declared[i].nulls == NULL_IS_OPEN_END)
			open_ends(&args[i]);
		else if (declared[i].nulls == NULL_DROPS_PAIR)
		{
			require_same_length(declared[i - 1].name, args[i - 1].count, declared[i].name,
								args[i].count);
			refuse_nulls(declared[i - 1].name, &args[i - 1], args[i].numbers);
			drop_pairs(&args[i - 1], &args[i]);
		}
		refuse_nulls(declared[i].name, &args[i], NULL);
		args[i].has_nulls = false;
	}
	return true;
}
