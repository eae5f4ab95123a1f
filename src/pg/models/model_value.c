/* Between values of the type pool_model and the core's Model. */
#include "pg/models/model_value.h"

#include "utils/memutils.h"

#include "pg/fits/support.h"

typedef struct ModelCache
{
	MemoryContext context; /* of the three below */
	struct varlena *key;   /* the argument as it came, or NULL */
	Model *model;
	FoldedNames *folded; /* its names, once they are asked for */
	int64 hits;
} ModelCache;

Model *
model_from_datum(Datum datum)
{
	struct varlena *value = PG_DETOAST_DATUM(datum);
	Model *model = model_unpack((const StoredModel *) value);

	if (PointerGetDatum(value) != datum)
		pfree(value);
	return model;
}

Datum
stored_model_datum(StoredModel *stored)
{
	SET_VARSIZE(stored, model_size(stored));
	return PointerGetDatum(stored);
}

Datum
model_datum(const Model *model)
{
	return stored_model_datum(model_pack(model));
}

Datum
fit_result(FunctionCallInfo fcinfo, const Model *model)
{
	if (model == NULL)
		PG_RETURN_NULL();
	warn_about_fit(&model->summary);
	return model_datum(model);
}

static ModelCache *
cache_of(FmgrInfo *function)
{
	if (function->fn_extra == NULL)
	{
		ModelCache *cache = MemoryContextAllocZero(function->fn_mcxt, sizeof(ModelCache));

		cache->context =
			AllocSetContextCreate(function->fn_mcxt, "pool model", ALLOCSET_SMALL_SIZES);
		function->fn_extra = cache;
	}
	return function->fn_extra;
}

/* The key is set last, so an error leaves the cache empty. */
static void
cache_fill(ModelCache *cache, struct varlena *value, const char *predictor)
{
	MemoryContext outer;

	cache->key = NULL;
	MemoryContextReset(cache->context);
	outer = MemoryContextSwitchTo(cache->context);
	cache->model = model_from_datum(PointerGetDatum(value));
	if (predictor != NULL)
		model_require_predictor(cache->model, predictor);
	cache->folded = NULL;
	cache->hits = 0;
	cache->key = allocate_copy(value, VARSIZE_ANY(value));
	MemoryContextSwitchTo(outer);
}

/*
 * A compressed value and a pointer into a TOAST table identify the model as well as its plain bytes
 * do, so neither is expanded for the comparison. A pointer to memory identifies nothing.
 */
const Model *
model_cached(FmgrInfo *function, Datum datum, const char *predictor)
{
	ModelCache *cache = cache_of(function);
	struct varlena *value = (struct varlena *) DatumGetPointer(datum);
	size_t size;

	if (VARATT_IS_EXTERNAL(value) && !VARATT_IS_EXTERNAL_ONDISK(value))
		value = pg_detoast_datum(value);
	size = VARSIZE_ANY(value);

	if (cache->key == NULL || VARSIZE_ANY(cache->key) != size ||
		memcmp(cache->key, value, size) != 0)
		cache_fill(cache, value, predictor);
	else if (cache->hits++ == 0 && predictor != NULL)
	{
		/* Not sooner, since a backtest has a new model in each row. */
		MemoryContext outer = MemoryContextSwitchTo(cache->context);

		model_expect_predictions(cache->model);
		MemoryContextSwitchTo(outer);
	}
	return cache->model;
}

const FoldedNames *
model_cached_names(FmgrInfo *function)
{
	ModelCache *cache = cache_of(function);

	if (cache->folded == NULL)
	{
		MemoryContext outer = MemoryContextSwitchTo(cache->context);

		cache->folded = folded_names_create(cache->model->names, cache->model->n_components);
		MemoryContextSwitchTo(outer);
	}
	return cache->folded;
}
