/* Values of the type pool_model. */
#ifndef POOL_PG_MODELS_MODEL_VALUE_H
#define POOL_PG_MODELS_MODEL_VALUE_H

#include "pg/glue.h"

#include "base/folded_names.h"
#include "model/codec.h"

/* A new Model that shares no memory with the value. */
extern Model *model_from_datum(Datum datum);

/* An invalid model is an error. */
extern Datum model_datum(const Model *model);

/* Takes over a StoredModel fresh from the core. */
extern Datum stored_model_datum(StoredModel *stored);

/*
 * An argument of a function that runs on each row, decoded again only when its bytes change. It
 * takes over fn_extra, and lasts until the next call. Unless `predictor` is NULL, the model must be
 * one that the SQL function of that name predicts from.
 */
extern const Model *model_cached(FmgrInfo *function, Datum datum, const char *predictor);

static inline const Model *
model_argument(FunctionCallInfo fcinfo, int n, const char *predictor)
{
	return model_cached(fcinfo->flinfo, PG_GETARG_DATUM(n), predictor);
}

/* A fit as a function's result, with the warnings that it calls for. NULL is SQL's NULL. */
extern Datum fit_result(FunctionCallInfo fcinfo, const Model *model);

/* The names of the model that model_cached last returned, which must have some. */
extern const FoldedNames *model_cached_names(FmgrInfo *function);

#endif
