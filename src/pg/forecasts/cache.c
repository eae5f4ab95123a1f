/*
 * Keeps an open forecast between calls. One forecast is often read at many points, and a sample of
 * a million draws, or a pool that needs its components' medians, costs far more to fetch and open
 * than to evaluate.
 */
#include "pg/glue.h"

#include "nodes/primnodes.h"
#include "utils/datum.h"
#include "utils/memutils.h"

/* A shallow forecast under this size opens as fast as it would be compared and copied. */
#define SMALL_BYTES 512

typedef struct ForecastCache
{
	MemoryContext context;
	bool constant;        /* the argument is a literal, so it need not be compared */
	struct varlena *last; /* the argument as it came, still toasted; NULL while none is kept */
	Forecast forecast;
} ForecastCache;

static bool
argument_is_literal(const FmgrInfo *flinfo, int n)
{
	const FuncExpr *call = (const FuncExpr *) flinfo->fn_expr;

	return call != NULL && IsA(call, FuncExpr) && n < list_length(call->args) &&
		   IsA(list_nth(call->args, n), Const);
}

static ForecastCache *
cache_of(FmgrInfo *flinfo, int n)
{
	ForecastCache *cache = flinfo->fn_extra;

	if (cache == NULL)
	{
		cache = MemoryContextAllocZero(flinfo->fn_mcxt, sizeof(ForecastCache));
		cache->context = AllocSetContextCreate(flinfo->fn_mcxt, "forecast", ALLOCSET_DEFAULT_SIZES);
		cache->constant = argument_is_literal(flinfo, n);
		flinfo->fn_extra = cache;
	}
	return cache;
}

static const Forecast *
open_kept(ForecastCache *cache, Datum datum)
{
	MemoryContext caller;
	Datum copy;

	if (cache->last != NULL &&
		(cache->constant || datumIsEqual(PointerGetDatum(cache->last), datum, false, -1)))
		return &cache->forecast;

	cache->last = NULL;
	MemoryContextReset(cache->context);
	caller = MemoryContextSwitchTo(cache->context);
	copy = datumCopy(datum, false, -1);
	forecast_open(&cache->forecast, dist_from_datum(copy));
	MemoryContextSwitchTo(caller);
	cache->last = (struct varlena *) DatumGetPointer(copy);
	return &cache->forecast;
}

const Forecast *
forecast_argument(FunctionCallInfo fcinfo, int n, Forecast *space)
{
	struct varlena *raw = (struct varlena *) PG_GETARG_POINTER(n);
	const Dist *dist;

	/* An indirect pointer is an address in memory, which may later hold another value. */
	if (VARATT_IS_EXTERNAL_NON_EXPANDED(raw) && !VARATT_IS_EXTERNAL_ONDISK(raw))
		raw = pg_detoast_datum(raw);
	if (VARATT_IS_EXTERNAL(raw) || VARATT_IS_COMPRESSED(raw) || VARSIZE_ANY(raw) > SMALL_BYTES)
		return open_kept(cache_of(fcinfo->flinfo, n), PointerGetDatum(raw));

	dist = dist_from_datum(PointerGetDatum(raw));
	if (dist->depth > 1)
		return open_kept(cache_of(fcinfo->flinfo, n), PointerGetDatum(raw));
	forecast_open(space, dist);
	return space;
}
