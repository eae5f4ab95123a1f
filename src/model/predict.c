/* The pool that a model makes of one row's components. */
#include "model/method.h"

#include <math.h>
#include <string.h>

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

static _Noreturn void
fail_repeated(const char *name)
{
	fail_with(FAIL_DATA, NULL, "Check for duplicate rows, or a GROUP BY that lacks a column.",
			  "component \"%s\" appears twice in one row", name);
}

/* Also counts the names that the model lacks. */
static bool
match_by_name(const Model *model, const Dist *const *components, int count, const Dist **matched,
			  int *n_unseen)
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
		*n_unseen += place == NO_COMPONENT;
		if (place == NO_COMPONENT)
			continue;
		if (matched[place] != NULL)
			fail_repeated(name);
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

/* A pool with a link or a free sum looks at its components, and one that is deeper has wrapped
 * them. */
void
model_expect_predictions(Model *model)
{
	int count = model->n_components;
	const Dist **normals;
	const Dist *pool;

	if (!is_pool(model->method) || model->method->settings[SETTING_LINK] ||
		model->method->has_free_sum)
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

static int
compare_labels(const void *a, const void *b)
{
	return strcmp(dist_label(*(const Dist *const *) a), dist_label(*(const Dist *const *) b));
}

/* Of a parameter that each component has, such as a spread: the weighted geometric mean. */
static double
typical_value(const Model *model, const Coefficient *each)
{
	double sum = 0;

	for (int i = 0; i < model->n_components; i++)
		sum += model->coefficients[i].estimate * log(each[i].estimate);
	return exp(sum);
}

/* Those present keep the model's total weight, as they do in any pool. */
static void
keep_total_weight(Model *row, const Model *model)
{
	double total = 0;
	double largest = 0;
	double present = 0;

	for (int i = 0; i < model->n_components; i++)
		total += model->coefficients[i].estimate;
	for (int i = 0; i < row->n_components; i++)
		largest = fmax(largest, row->coefficients[i].estimate);
	for (int i = 0; i < row->n_components; i++)
		present += row->coefficients[i].estimate =
			largest > 0 ? row->coefficients[i].estimate / largest : 1;
	for (int i = 0; i < row->n_components; i++)
		row->coefficients[i].estimate = row->coefficients[i].estimate / present * total;
}

/* A model of just the row's named components, newcomers too, which `present` gets in its order. */
static Model *
model_of_row(const Model *model, const Dist *const *components, int count, const Dist **present)
{
	Model *row = model_create(model->method, 0, allocate(count * sizeof(char *)));

	memcpy(row->settings, model->settings, sizeof row->settings);
	for (int i = 0; i < count; i++)
		if (components[i] != NULL)
			present[row->n_components++] = components[i];
	merge_sort(present, row->n_components, sizeof(Dist *), compare_labels);
	for (int i = 0; i < row->n_components; i++)
	{
		row->names[i] = dist_label(present[i]);
		if (i > 0 && strcmp(row->names[i - 1], row->names[i]) == 0)
			fail_repeated(row->names[i]);
	}

	for (int first = 0, length; first < model->n_coefficients; first += length)
	{
		Parameter parameter = model->coefficients[first].parameter;
		const Coefficient *run = model_find_all(model, parameter, &length);
		double typical;

		if (run->component == NO_COMPONENT)
		{
			model_add(row, parameter, NO_COMPONENT, run->estimate, NAN);
			continue;
		}
		typical = parameter == PARAMETER_WEIGHT ? model->settings[SETTING_UNSEEN_WEIGHT]
												: typical_value(model, run);
		for (int i = 0; i < row->n_components; i++)
		{
			int place = model_component_by_name(model, row->names[i]);

			model_add(row, parameter, i, place != NO_COMPONENT ? run[place].estimate : typical,
					  NAN);
		}
	}
	keep_total_weight(row, model);
	return row;
}

/* The model to use, whose components `matched` then holds; NULL if none of them is present. */
static const Model *
match(const Model *model, const Dist *const *components, int count, const Dist **matched,
	  int *n_unseen)
{
	bool any;

	*n_unseen = 0;
	any = model->names != NULL ? match_by_name(model, components, count, matched, n_unseen)
							   : match_by_position(model, components, count, matched);
	if (*n_unseen > 0 && model_takes_newcomers(model))
		return model_of_row(model, components, count, matched);
	return any ? model : NULL;
}

Dist *
model_predict(const Model *model, const Dist *const *components, int count)
{
	int n_unseen;

	return model_predict_counting(model, components, count, &n_unseen);
}

Dist *
model_predict_counting(const Model *model, const Dist *const *components, int count, int *n_unseen)
{
	const Dist *matched[MAX_COMPONENTS];
	const Dist *kept[MAX_COMPONENTS];
	Dist *pool;

	model = match(model, components, count, matched, n_unseen);
	if (model == NULL)
		return NULL;
	pool = model->pattern != NULL ? follow_pattern(model, matched, kept) : NULL;
	return pool != NULL ? pool : combine(model, matched);
}

bool
model_row_weights(const Model *model, const Dist *const *components, int count, double *weights,
				  int *n_unseen)
{
	const Dist *matched[MAX_COMPONENTS];
	Model *present;
	int *positions;

	model = match(model, components, count, matched, n_unseen);
	if (model == NULL)
		return false;
	present = model_create(model->method, 0, NULL);
	positions = allocate(count * sizeof(int));
	for (int i = 0; i < count; i++)
	{
		int place = components[i] == NULL ? NO_COMPONENT
					: model->names != NULL
						? model_component_by_name(model, dist_label(components[i]))
						: i;

		weights[i] = 0;
		if (place == NO_COMPONENT)
			continue;
		positions[present->n_components] = i;
		model_add(present, PARAMETER_WEIGHT, present->n_components++,
				  model->coefficients[place].estimate, NAN);
	}
	keep_total_weight(present, model);
	for (int i = 0; i < present->n_components; i++)
		weights[positions[i]] = present->coefficients[i].estimate;
	return true;
}
