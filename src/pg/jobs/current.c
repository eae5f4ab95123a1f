/* pool_current, with a cache that makes it cheap on each row of a large query. */
#include "pg/jobs/history.h"
#include "pg/jobs/job.h"

#include "access/xact.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/hsearch.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/timestamp.h"

/* The cache starts afresh when it outgrows both this and work_mem. */
#define LEAST_CACHE_BYTES ((Size) 64 * 1024 * 1024)

/*
 * All that an answer depends on besides the arguments. PL/pgSQL keeps a call's cache from one
 * statement to the next, so it must be checked.
 */
typedef struct Viewpoint
{
	Oid user;
	SubTransactionId subtransaction;
	CommandId command;
	TransactionId xmax;
	uint32 n_running;
	const TransactionId *running; /* those below xmax */
} Viewpoint;

typedef struct GroupName
{
	text *job;
	text *group_key;
} GroupName;

typedef struct CachedGroup
{
	GroupName name;
	List *tenures; /* those that were asked for, in order of time */
} CachedGroup;

typedef struct ModelCache
{
	MemoryContext memory;
	Viewpoint viewpoint;
	HTAB *groups;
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

/* A subtransaction commits only with its parent, but a standby lists both as subtransactions. */
static Viewpoint
viewpoint_of(Snapshot snapshot)
{
	bool standby = snapshot->takenDuringRecovery;

	return (Viewpoint){
		.user = GetUserId(),
		.subtransaction = GetCurrentSubTransactionId(),
		.command = snapshot->curcid,
		.xmax = snapshot->xmax,
		.n_running = standby ? (uint32) snapshot->subxcnt : snapshot->xcnt,
		.running = standby ? snapshot->subxip : snapshot->xip,
	};
}

static bool
same_viewpoint(const Viewpoint *a, const Viewpoint *b)
{
	return a->user == b->user && a->subtransaction == b->subtransaction &&
		   a->command == b->command && a->xmax == b->xmax && a->n_running == b->n_running &&
		   (a->n_running == 0 ||
			memcmp(a->running, b->running, a->n_running * sizeof(TransactionId)) == 0);
}

static void
cache_reset(ModelCache *cache, Snapshot snapshot)
{
	Viewpoint now = viewpoint_of(snapshot);
	Size bytes = now.n_running * sizeof(TransactionId);
	HASHCTL settings = {
		.keysize = sizeof(GroupName),
		.entrysize = sizeof(CachedGroup),
		.hash = hash_group_name,
		.match = group_names_differ,
		.hcxt = cache->memory,
	};

	cache->groups = NULL;
	cache->job = NULL;
	MemoryContextReset(cache->memory);
	if (bytes > 0)
		now.running = memcpy(MemoryContextAlloc(cache->memory, bytes), now.running, bytes);
	cache->viewpoint = now;
	cache->groups = hash_create("pool_current groups", 16, &settings,
								HASH_ELEM | HASH_FUNCTION | HASH_COMPARE | HASH_CONTEXT);
}

static ModelCache *
cache_for(FmgrInfo *function, Snapshot snapshot)
{
	ModelCache *cache = function->fn_extra;
	Viewpoint viewpoint = viewpoint_of(snapshot);

	if (cache == NULL)
	{
		cache = MemoryContextAllocZero(function->fn_mcxt, sizeof(ModelCache));
		cache->memory =
			AllocSetContextCreate(function->fn_mcxt, "pool_current", ALLOCSET_START_SMALL_SIZES);
		function->fn_extra = cache;
	}
	if (cache->groups == NULL || !same_viewpoint(&cache->viewpoint, &viewpoint))
		cache_reset(cache, snapshot);
	return cache;
}

static struct varlena *
copy_value(const struct varlena *value)
{
	return value != NULL ? allocate_copy(value, VARSIZE_ANY(value)) : NULL;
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

/* How many of the tenures begin at or before a time. */
static int
count_begun(const List *tenures, TimestampTz time)
{
	int low = 0;
	int high = list_length(tenures);

	while (low < high)
	{
		int middle = low + (high - low) / 2;

		if (((const Tenure *) list_nth(tenures, middle))->from <= time)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static const Tenure *
cached_tenure(const ModelCache *cache, const GroupName *name, TimestampTz as_of)
{
	const CachedGroup *group = hash_search(cache->groups, name, HASH_FIND, NULL);
	int begun = group != NULL ? count_begun(group->tenures, as_of) : 0;
	const Tenure *last = begun > 0 ? list_nth(group->tenures, begun - 1) : NULL;

	return last != NULL && as_of <= last->until ? last : NULL;
}

static const Tenure *
remember(ModelCache *cache, const GroupName *name, Tenure tenure)
{
	MemoryContext caller = MemoryContextSwitchTo(cache->memory);
	CachedGroup *group = hash_search(cache->groups, name, HASH_FIND, NULL);
	Tenure *kept = allocate_copy(&tenure, sizeof(tenure));

	kept->model = copy_value(tenure.model);
	if (group == NULL)
	{
		GroupName kept_name = {copy_value(name->job), copy_value(name->group_key)};

		group = hash_search(cache->groups, &kept_name, HASH_ENTER, NULL);
		group->tenures = NIL;
	}
	group->tenures =
		list_insert_nth(group->tenures, count_begun(group->tenures, tenure.from), kept);
	MemoryContextSwitchTo(caller);
	return kept;
}

static const Tenure *
look_up(FunctionCallInfo fcinfo, ModelCache *cache, Snapshot snapshot, const GroupName *name,
		TimestampTz as_of)
{
	Store store = store_open_to_read(fcinfo);
	Tenure tenure;

	if (MemoryContextMemAllocated(cache->memory, true) >
		Max(LEAST_CACHE_BYTES, (Size) work_mem * 1024))
		cache_reset(cache, snapshot);
	require_readable(cache, &store, snapshot, name);
	tenure = history_current(&store, snapshot, PointerGetDatum(name->job),
							 PointerGetDatum(name->group_key), as_of);
	store_close(&store);
	return remember(cache, name, tenure);
}

SQL_FUNCTION(pool_current)
{
	GroupName name = {PG_GETARG_TEXT_PP(0), PG_GETARG_TEXT_PP(1)};
	TimestampTz as_of = PG_GETARG_TIMESTAMPTZ(2);
	Snapshot snapshot = GetActiveSnapshot();
	ModelCache *cache = cache_for(fcinfo->flinfo, snapshot);
	const Tenure *tenure;

	/* now() stands still in a transaction, but must take in what was fitted since it began. */
	if (as_of == GetCurrentTransactionStartTimestamp())
		as_of = DT_NOEND;

	tenure = cached_tenure(cache, &name, as_of);
	if (tenure == NULL)
		tenure = look_up(fcinfo, cache, snapshot, &name, as_of);
	if (tenure->model == NULL)
		PG_RETURN_NULL();
	PG_RETURN_POINTER(copy_value(tenure->model));
}
