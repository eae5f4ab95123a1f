/* The pool that a model makes of one row's components. */
#include "model/method.h"

#include <math.h>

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

static Dist *
combine(const Model *model, const Dist **components)
{
	double weights[MAX_COMPONENTS];
	int count = model->n_components;
	DistArg args[MAX_ARGUMENTS] = {DISTS_ARG(components, count), NUMBERS_ARG(weights, count)};

	for (int i = 0; i < count; i++)
		weights[i] = model->coefficients[i].estimate;
	return model->method->pool(model, args);
}

/* A pool with a link looks at its components, and one that is deeper has wrapped them. */
void
model_expect_predictions(Model *model)
{
	int count = model->n_components;
	const Dist **normals;
	const Dist *pool;

	if (!is_pool(model->method) || model->method->settings[SETTING_LINK])
		return;
	normals = allocate(count * sizeof(Dist *));
	normals[0] = dist_make_normal(0, 1);
	for (int i = 1; i < count; i++)
		normals[i] = normals[0];
	pool = combine(model, normals);
	model->pattern = pool->depth == 1 ? pool : NULL;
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
	const Dist *matched[MAX_COMPONENTS];
	const Dist *kept[MAX_COMPONENTS];
	Dist *pool;

	if (model->names != NULL ? !match_by_name(model, components, count, matched)
							 : !match_by_position(model, components, count, matched))
		return NULL;
	pool = model->pattern != NULL ? follow_pattern(model, matched, kept) : NULL;
	return pool != NULL ? pool : combine(model, matched);
}
