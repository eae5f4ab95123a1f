/* The aggregates behind pool_fit_table: one makes a pass over rows, and one merges passes. */
#include "pg/fits/pass_type.h"

#include "common/hashfn.h"

/* Outside an aggregate, the result lives as long as any other function's. */
static MemoryContext
state_context(FunctionCallInfo fcinfo)
{
	MemoryContext context;

	return AggCheckCallContext(fcinfo, &context) ? context : CurrentMemoryContext;
}

/*
 * Uniform on (0, 1], and the same when the query is run again. Equal rows must not all meet the
 * same fate, so they are counted twice: by the call, for many small groups, and by the pass, for a
 * caller such as Citus that looks the function up anew for each row.
 */
static double
next_chance(FmgrInfo *function, const Pass *pass, double y)
{
	struct
	{
		uint64 row;
		int64 row_of_pass;
		double y;
	} key = {0, pass->counts.n + pass->pending->n_used, y};
	uint64 bits;

	if (function->fn_extra == NULL)
		function->fn_extra = MemoryContextAllocZero(function->fn_mcxt, sizeof(uint64));
	key.row = (*(uint64 *) function->fn_extra)++;
	bits = hash_bytes_extended((const unsigned char *) &key, sizeof(key), 0);
	return (double) ((bits >> 11) + 1) * 0x1p-53;
}

/* The arguments are (state, components, y, case_weight, plan). The first row's plan holds. */
SQL_FUNCTION(pool_pass_step)
{
	const Dist *components[MAX_COMPONENTS];
	SourceRow row = {components};
	Pass *pass;
	Datum state;

	if (PG_ARGISNULL(0) && PG_ARGISNULL(4))
		PG_RETURN_NULL();
	state = pass_expand(PG_GETARG_DATUM(PG_ARGISNULL(0) ? 4 : 0), state_context(fcinfo), &pass);
	if (PG_ARGISNULL(1) || PG_ARGISNULL(2) || PG_ARGISNULL(3))
	{
		pass_skip(pass);
		return state;
	}

	row.y = number_argument(fcinfo, 2, "y", DOMAIN_FINITE);
	row.case_weight = number_argument(fcinfo, 3, "case_weight", DOMAIN_NON_NEGATIVE);
	row.count = read_components(PG_GETARG_DATUM(1), components);
	pass_add(pass, &row, pass->sample.budget > 0 ? next_chance(fcinfo->flinfo, pass, row.y) : 1);
	return state;
}

SQL_FUNCTION(pool_pass_combine)
{
	Pass *pass;
	Datum state;

	if (PG_ARGISNULL(0) && PG_ARGISNULL(1))
		PG_RETURN_NULL();
	state = pass_expand(PG_GETARG_DATUM(PG_ARGISNULL(0) ? 1 : 0), state_context(fcinfo), &pass);
	if (!PG_ARGISNULL(0) && !PG_ARGISNULL(1))
		pass_merge(pass, pass_from_datum(PG_GETARG_DATUM(1)));
	return state;
}
