#include "pg/fits/options_argument.h"

#include "utils/datum.h"

static bool
same_value(const struct varlena *a, const struct varlena *b)
{
	if (a == NULL || b == NULL)
		return a == b;
	return datumIsEqual(PointerGetDatum(a), PointerGetDatum(b), false, -1);
}

bool
options_are_new(FunctionCallInfo fcinfo, int n, Arena *arena, SeenOptions *seen, const Json **json)
{
	const struct varlena *value = argument_is_absent(fcinfo, n) ? NULL : PG_GETARG_VARLENA_PP(n);

	if (seen->any && same_value(seen->value, value))
		return false;

	release(seen->value);
	*seen = (SeenOptions){.any = true};
	*json = NULL;
	if (value != NULL)
	{
		seen->value = memcpy(allocate_in(arena, VARSIZE_ANY(value)), value, VARSIZE_ANY(value));
		*json = json_from_datum(PointerGetDatum(value), "options");
	}
	return true;
}
