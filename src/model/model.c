/* Building a model and looking things up in it. */
#include "model/method.h"

#include <math.h>
#include <string.h>

/* The room for coefficients grows by this many at a time. */
#define COEFFICIENT_CHUNK 32

Model *
model_create(const Method *method, int n_components, const char **names)
{
	Model *model = allocate_zeros(sizeof(Model));

	model->method = method;
	model->n_components = n_components;
	model->names = names;
	model->coefficients = allocate(COEFFICIENT_CHUNK * sizeof(Coefficient));
	for (int i = FIRST_ADDED_SETTING; i < SETTING_COUNT; i++)
		model->settings[i] = NAN;
	return model;
}

bool
model_normalizes(const Model *model)
{
	return !model->method->has_free_sum && link_normalizes(model_link(model));
}

void
model_admit_newcomers(Model *model, double share)
{
	double total = 0;

	for (int i = 0; i < model->n_components; i++)
		total += model->coefficients[i].estimate;
	if (model->names != NULL)
		model->settings[SETTING_UNSEEN_WEIGHT] = share * (model_normalizes(model) ? 1 : total);
}

/* The position of the first coefficient that does not come before the given one. */
static int
place_of(const Model *model, int parameter, int component)
{
	int low = 0;
	int high = model->n_coefficients;

	while (low < high)
	{
		int middle = (low + high) / 2;
		const Coefficient *at = &model->coefficients[middle];

		if ((int) at->parameter < parameter ||
			((int) at->parameter == parameter && at->component < component))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

void
model_add(Model *model, Parameter parameter, int component, double estimate, double std_error)
{
	int count = model->n_coefficients;
	int place = place_of(model, parameter, component);

	require_at_most("coefficients", count + 1, MAX_COEFFICIENTS);
	if (count > 0 && count % COEFFICIENT_CHUNK == 0)
		model->coefficients =
			reallocate(model->coefficients, (count + COEFFICIENT_CHUNK) * sizeof(Coefficient));

	memmove(&model->coefficients[place + 1], &model->coefficients[place],
			(count - place) * sizeof(Coefficient));
	model->coefficients[place] = (Coefficient){parameter, component, estimate, std_error};
	model->n_coefficients++;
}

const Coefficient *
model_find(const Model *model, Parameter parameter, int component)
{
	int place = place_of(model, parameter, component);
	const Coefficient *found = &model->coefficients[place];

	if (place == model->n_coefficients || found->parameter != parameter ||
		found->component != component)
		return NULL;
	return found;
}

const Coefficient *
model_find_all(const Model *model, Parameter parameter, int *count)
{
	int first = place_of(model, parameter, NO_COMPONENT);

	*count = place_of(model, (int) parameter + 1, NO_COMPONENT) - first;
	return &model->coefficients[first];
}

double
model_estimate(const Model *model, Parameter parameter, int component, double otherwise)
{
	const Coefficient *found = model_find(model, parameter, component);

	if (found == NULL)
		found = model_find(model, parameter, NO_COMPONENT);
	return found != NULL ? found->estimate : otherwise;
}

const char *
model_component_text(const Model *model, int component)
{
	return model->names != NULL ? model->names[component] : format_text("%d", component + 1);
}

static double
penalized_deviance(const FitSummary *summary, double price_of_parameter)
{
	return price_of_parameter * summary->n_parameters -
		   2 * summary->total_weight * summary->log_score;
}

double
model_aic(const Model *model)
{
	return penalized_deviance(&model->summary, 2);
}

double
model_bic(const Model *model)
{
	return penalized_deviance(&model->summary, log(model->summary.total_weight));
}

void
model_require_predictor(const Model *model, const char *function)
{
	const char *call = model->method->predictor;

	if (strncmp(call, function, strlen(function)) != 0)
		fail_with(FAIL_INVALID_PARAMETER, NULL, format_text("Use %s.", call),
				  "%s cannot use a model from %s_fit", function, model->method->name);
}
