/* pool_current, with a cache that makes it cheap on each row of a large query. */
#include "pg/jobs/history.h"
#include "pg/jobs/job.h"

#include "access/xact.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/hsearch.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

/* The cache starts afresh when it outgrows both this and work_mem. */
#define LEAST_CACHE_BYTES ((Size) 64 * 1024 * 1024)

/*
 * All that an answer depends on besides the arguments. PL/pgSQL keeps a call's cache from one
 * statement to the next, so it must be checked. Below a given xmax the set of running transactions
 * can only shrink, so its size identifies it.
 */
typedef struct Viewpoint
{
	Oid user;
	SubTransactionId subtransaction;
	CommandId command;
	TransactionId xmax;
	uint32 n_running;
} Viewpoint;

typedef struct GroupName
{
	text *job;
	text *group_key;
} GroupName;

typedef struct CachedModel
{
	GroupName name;
	Tenure tenure;
} CachedModel;

typedef struct ModelCache
{
	MemoryContext memory;
	Viewpoint viewpoint;
	HTAB *models;
	Job *job; /* the last one that the caller was found to have the right to read */
} ModelCache;

static uint32
hash_text(const text *value)
{
	return hash_bytes((const unsigned char *) VARDATA_ANY(value), (int) VARSIZE_ANY_EXHDR(value));
}

static bool
same_text(const text *a, const text *b)
{
	return VARSIZE_ANY_EXHDR(a) == VARSIZE_ANY_EXHDR(b) &&
		   memcmp(VARDATA_ANY(a), VARDATA_ANY(b), VARSIZE_ANY_EXHDR(a)) == 0;
}

static uint32
hash_group_name(const void *key, Size size)
{
	const GroupName *name = key;

	return hash_combine(hash_text(name->job), hash_text(name->group_key));
}

static int
group_names_differ(const void *key, const void *other_key, Size size)
{
	const GroupName *a = key;
	const GroupName *b = other_key;

	return !same_text(a->group_key, b->group_key) || !same_text(a->job, b->job);
}

static void
cache_reset(ModelCache *cache, const Viewpoint *viewpoint)
{
	HASHCTL settings = {
		.keysize = sizeof(GroupName),
		.entrysize = sizeof(CachedModel),
		.hash = hash_group_name,
		.match = group_names_differ,
		.hcxt = cache->memory,
	};

	cache->models = NULL;
	cache->job = NULL;
	MemoryContextReset(cache->memory);
	cache->viewpoint = *viewpoint;
	cache->models = hash_create("pool_current models", 16, &settings,
								HASH_ELEM | HASH_FUNCTION | HASH_COMPARE | HASH_CONTEXT);
}

static ModelCache *
cache_for(FmgrInfo *function, Snapshot snapshot)
{
	ModelCache *cache = function->fn_extra;
	Viewpoint viewpoint = {GetUserId(), GetCurrentSubTransactionId(), snapshot->curcid,
						   snapshot->xmax, snapshot->xcnt + snapshot->subxcnt};

	if (cache == NULL)
	{
		cache = MemoryContextAllocZero(function->fn_mcxt, sizeof(ModelCache));
		cache->memory =
			AllocSetContextCreate(function->fn_mcxt, "pool_current", ALLOCSET_START_SMALL_SIZES);
		function->fn_extra = cache;
	}
	if (cache->models == NULL || memcmp(&cache->viewpoint, &viewpoint, sizeof(Viewpoint)) != 0)
		cache_reset(cache, &viewpoint);
	return cache;
}

static void *
keep(ModelCache *cache, const void *value)
{
	if (value == NULL)
		return NULL;
	return memcpy(MemoryContextAlloc(cache->memory, VARSIZE_ANY(value)), value, VARSIZE_ANY(value));
}

static void
require_readable(ModelCache *cache, const Store *store, Snapshot snapshot, const GroupName *name)
{
	const char *job_name = text_to_cstring(name->job);

	if (cache->job == NULL || strcmp(cache->job->name, job_name) != 0)
	{
		MemoryContext caller = MemoryContextSwitchTo(cache->memory);

		cache->job = job_get(store, job_name, RIGHT_READ, snapshot);
		MemoryContextSwitchTo(caller);
	}
	if (!cache->job->grouped && VARSIZE_ANY_EXHDR(name->group_key) > 0)
		fail_with(FAIL_INVALID_PARAMETER,
				  format_text("The group key given was \"%s\".", text_to_cstring(name->group_key)),
				  "Leave group_key out, and pass a time by name, as in as_of => '2025-01-01'.",
				  "job \"%s\" has no groups", job_name);
}

static const CachedModel *
look_up(FunctionCallInfo fcinfo, ModelCache *cache, Snapshot snapshot, const GroupName *name,
		TimestampTz as_of)
{
	Store store = store_open_to_read(fcinfo);
	CachedModel *entry;
	Tenure tenure;

	if (MemoryContextMemAllocated(cache->memory, true) >
		Max(LEAST_CACHE_BYTES, (Size) work_mem * 1024))
		cache_reset(cache, &cache->viewpoint);
	entry = hash_search(cache->models, name, HASH_FIND, NULL);
	if (entry == NULL)
		require_readable(cache, &store, snapshot, name);
	tenure = history_current(&store, snapshot, PointerGetDatum(name->job),
							 PointerGetDatum(name->group_key), as_of);
	store_close(&store);

	tenure.model = keep(cache, tenure.model);
	if (entry == NULL)
	{
		GroupName kept = {keep(cache, name->job), keep(cache, name->group_key)};

		entry = hash_search(cache->models, &kept, HASH_ENTER, NULL);
	}
	else
		release(entry->tenure.model);
	entry->tenure = tenure;
	return entry;
}

SQL_FUNCTION(pool_current)
{
	GroupName name = {PG_GETARG_TEXT_PP(0), PG_GETARG_TEXT_PP(1)};
	TimestampTz as_of = PG_GETARG_TIMESTAMPTZ(2);
	Snapshot snapshot = GetActiveSnapshot();
	ModelCache *cache = cache_for(fcinfo->flinfo, snapshot);
	const CachedModel *entry = hash_search(cache->models, &name, HASH_FIND, NULL);

	/* now() stands still in a transaction, but must take in what was fitted since it began. */
	if (as_of == GetCurrentTransactionStartTimestamp())
		as_of = DT_NOEND;

	if (entry == NULL || as_of < entry->tenure.from || as_of > entry->tenure.until)
		entry = look_up(fcinfo, cache, snapshot, &name, as_of);
	if (entry->tenure.model == NULL)
		PG_RETURN_NULL();
	return datumCopy(PointerGetDatum(entry->tenure.model), false, -1);
}
