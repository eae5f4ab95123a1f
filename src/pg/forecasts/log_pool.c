/* The SQL function log_pool. */
#include "pg/glue.h"

#include "forecast/classes.h"

SQL_FUNCTION(pool_log_pool)
{
	DistArg weights = {.given = !PG_ARGISNULL(1)};

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	if (weights.given)
		weights.numbers =
			numbers_from_datum(PG_GETARG_DATUM(1), "weights", NULL_ITEMS_REFUSED, &weights.count);
	return dist_result(fcinfo, log_pool(components_from_datum(PG_GETARG_DATUM(0)), weights));
}
