/* The pool that a model makes of one row's components. */
#include "model/model.h"

#include <math.h>

/* Up to this many components, a prediction allocates nothing but its result. */
#define SMALL_POOL 32

static _Noreturn void
fail_naming(const Model *model, const Dist *component, int position)
{
	if (model->names != NULL)
		fail_with(FAIL_DATA, format_text("Component %d has no name.", position + 1),
				  format_text("Label each one as in the fit, such as dist_named('%s', d).",
							  model->names[0]),
				  "the model matches components by name");
	fail_with(FAIL_DATA,
			  format_text("Component %d is named \"%s\".", position + 1, dist_label(component)),
			  "Pass unnamed components in the order of the fit, or fit on named ones.",
			  "the model matches components by position");
}

/* These two fill in the model's components, and return whether any is present. */
static bool
match_by_position(const Model *model, const Dist *const *components, int count,
				  const Dist **matched)
{
	bool any = false;

	for (int i = 0; i < count; i++)
	{
		if (components[i] != NULL && components[i]->family == FAMILY_NAMED)
			fail_naming(model, components[i], i);
		any |= components[i] != NULL;
	}
	if (!any)
		return false;

	if (count != model->n_components)
		fail_with(
			FAIL_ARRAY_SHAPE, NULL,
			"Put NULL in the place of an absent component, or fit and predict with dist_named.",
			"the array has length %d, but the model was fitted to arrays of length %d", count,
			model->n_components);
	for (int i = 0; i < count; i++)
		matched[i] = components[i];
	return true;
}

static bool
match_by_name(const Model *model, const Dist *const *components, int count, const Dist **matched)
{
	bool any = false;

	for (int i = 0; i < model->n_components; i++)
		matched[i] = NULL;

	for (int i = 0; i < count; i++)
	{
		const char *name;
		int place;

		if (components[i] == NULL)
			continue;
		name = dist_label(components[i]);
		if (name == NULL)
			fail_naming(model, components[i], i);
		place = model_component_by_name(model, name);
		if (place == NO_COMPONENT)
			continue;
		if (matched[place] != NULL)
			fail_with(FAIL_DATA, NULL,
					  "Check for duplicate rows, or a GROUP BY that lacks a column.",
					  "component \"%s\" appears twice in one row", name);
		matched[place] = components[i];
		any = true;
	}
	return any;
}

/* An SLP has one c, so with one for each component every component becomes an SLP of its own. */
static void
spread_each(const Dist **components, const Coefficient *spreads, int count)
{
	for (int i = 0; i < count; i++)
	{
		const Dist *alone = components[i];
		DistArg args[MAX_ARGUMENTS] = {DISTS_ARG(&alone, 1), NO_ARG,
									   NUMBER_ARG(spreads[i].estimate)};

		if (alone != NULL)
			components[i] = dist_make(FAMILY_SLP, args);
	}
}

static Dist *
combine(const Model *model, const Dist **components, double *weights)
{
	int count = model->n_components;
	const Coefficient *after_weights = &model->coefficients[count];
	DistArg args[MAX_ARGUMENTS] = {DISTS_ARG(components, count), NUMBERS_ARG(weights, count)};

	for (int i = 0; i < count; i++)
		weights[i] = model->coefficients[i].estimate;

	switch (model->method)
	{
		case METHOD_SLP:
			if (after_weights[0].component != NO_COMPONENT)
			{
				spread_each(components, after_weights, count);
				return dist_make(FAMILY_TLP, args);
			}
			args[2] = NUMBER_ARG(after_weights[0].estimate);
			return dist_make(FAMILY_SLP, args);
		case METHOD_BLP:
			args[2] = NUMBER_ARG(after_weights[0].estimate);
			args[3] = NUMBER_ARG(after_weights[1].estimate);
			return dist_make(FAMILY_BLP, args);
		case METHOD_GLP:
			args[2] = LINK_ARG(model->link);
			return dist_make(FAMILY_GLP, args);
		default:
			return dist_make(FAMILY_TLP, args);
	}
}

/* A GLP's constructor looks at its components, and an SLP with several spreads wraps them. */
void
model_expect_predictions(Model *model)
{
	int count = model->n_components;
	const Dist *normal = dist_make_normal(0, 1);
	const Dist **normals;

	if (model->method >= METHOD_GLP || model_find(model, PARAMETER_C, 0) != NULL)
		return;
	normals = allocate(count * sizeof(Dist *));
	for (int i = 0; i < count; i++)
		normals[i] = normal;
	model->pattern = combine(model, normals, allocate(count * sizeof(double)));
}

/* NULL if a component is absent, which changes the weights. `kept` has room for them all. */
static Dist *
follow_pattern(const Model *model, const Dist *const *components, const Dist **kept)
{
	int count = 0;

	for (int i = 0; i < model->n_components; i++)
	{
		if (components[i] == NULL)
			return NULL;
		kept[count] = components[i];
		count += model->coefficients[i].estimate > 0;
	}
	return dist_make_like(model->pattern, kept);
}

Dist *
model_predict(const Model *model, const Dist *const *components, int count)
{
	const Dist *matched_space[SMALL_POOL];
	double weight_space[SMALL_POOL];
	bool small = model->n_components <= SMALL_POOL;
	const Dist **matched = small ? matched_space : allocate(model->n_components * sizeof(Dist *));
	double *weights = small ? weight_space : allocate(model->n_components * sizeof(double));
	Dist *pool = NULL;

	if (model->method > METHOD_GLP)
		model_require_predictor(model, "pool_predict");
	if (model->names != NULL ? match_by_name(model, components, count, matched)
							 : match_by_position(model, components, count, matched))
	{
		const Dist *kept[MAX_COMPONENTS];

		pool = model->pattern != NULL ? follow_pattern(model, matched, kept) : NULL;
		if (pool == NULL)
			pool = combine(model, matched, weights);
	}

	if (!small)
	{
		release(matched);
		release(weights);
	}
	return pool;
}
