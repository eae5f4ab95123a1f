/* What a fitting method provides. The model's validator and codecs know no more of it than this. */
#ifndef POOL_MODEL_METHOD_H
#define POOL_MODEL_METHOD_H

#include "base/require.h"
#include "model/method_list.h"
#include "model/model.h"

/* How many coefficients a parameter has. */
typedef enum Scope
{
	SCOPE_NONE,
	SCOPE_OPTIONAL, /* none, or one */
	SCOPE_SHARED,   /* one */
	SCOPE_EACH,     /* one for each component */
	SCOPE_SHARED_OR_EACH,
	SCOPE_LEADING, /* one for each of the first components, if any */
} Scope;

typedef struct ParameterRule
{
	Scope scope;
	Domain domain;
} ParameterRule;

#define WEIGHT_FOR_EACH [PARAMETER_WEIGHT] = {SCOPE_EACH, DOMAIN_NON_NEGATIVE}

struct Method
{
	const char *name;
	ParameterRule parameters[PARAMETER_COUNT];
	bool settings[SETTING_COUNT]; /* those that its models have */
	bool has_free_sum;            /* its weights are used as they are */

	/* Optional. What the estimates must satisfy beyond their domains; see model_refuse. */
	void (*check)(const Model *model);

	/* The call that predicts from its models, such as "dress_predict(model, x)". */
	const char *predictor;

	/* A pool's forecast. The first two arguments are filled in: the components and the weights. */
	Dist *(*pool)(const Model *model, DistArg *args);

	/* For a method that weighs components: see fit/weight_fit.h. */
	const struct WeightFit *fit;
};

#define POOL_PREDICTOR "pool_predict(model, components)"

#define AS_DECLARATION(id, name) extern const Method name##_method;
FOR_EACH_METHOD(AS_DECLARATION)
#undef AS_DECLARATION

/* By id. */
extern const Method *const methods[];
extern const int n_methods;
extern int method_id(const Method *method);

static inline bool
is_pool(const Method *method)
{
	return method->pool != NULL;
}

static inline bool
has_setting(const Method *method, int setting)
{
	return method->settings[setting] || (setting == SETTING_UNSEEN_WEIGHT && is_pool(method));
}

/* An unknown name is an error that lists the known ones. */
extern const Method *method_by_name(const char *name);
extern const Method *pool_method_by_name(const char *name);
extern const Method *method_among(const char *name, bool (*admits)(const Method *));

#endif
