/* The warnings about a row whose components have names that the model lacks. */
#ifndef POOL_PG_MODELS_UNSEEN_NAMES_H
#define POOL_PG_MODELS_UNSEEN_NAMES_H

#include "pg/models/model_value.h"

/* `model` is the function's cached one, and lacks `n_unseen` of the row's names, at least one. */
extern void warn_about_unseen_names(FmgrInfo *function, const Model *model,
									const Dist *const *components, int count, int n_unseen);

#endif
