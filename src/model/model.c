/* Building a model and looking things up in it. */
#include "model/model.h"

#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "base/require.h"

/* The room for coefficients grows by this many at a time. */
#define COEFFICIENT_CHUNK 32

static const char *const method_names[METHOD_COUNT] = {
	[METHOD_TLP] = "tlp", [METHOD_SLP] = "slp",     [METHOD_BLP] = "blp", [METHOD_GLP] = "glp",
	[METHOD_BMA] = "bma", [METHOD_DRESS] = "dress", [METHOD_MA] = "ma",   [METHOD_GARCH] = "garch",
};

static const char *const parameter_names[PARAMETER_COUNT] = {
	[PARAMETER_WEIGHT] = "weight", [PARAMETER_C] = "c",         [PARAMETER_INTERCEPT] = "intercept",
	[PARAMETER_SLOPE] = "slope",   [PARAMETER_THETA] = "theta", [PARAMETER_OMEGA] = "omega",
	[PARAMETER_ALPHA] = "alpha",   [PARAMETER_BETA] = "beta",   [PARAMETER_SIGMA] = "sigma",
	[PARAMETER_DF] = "df",
};

const char *
method_name(Method method)
{
	return method_names[method];
}

const char *
parameter_name(Parameter parameter)
{
	return parameter_names[parameter];
}

static int
position_of(const char *what, const char *name, const char *const *names, int count)
{
	ByteBuffer known = {0};

	for (int i = 0; i < count; i++)
		if (strcmp(name, names[i]) == 0)
			return i;

	for (int i = 0; i < count; i++)
		buffer_format(&known, "%s%s", i > 0 ? ", " : "", names[i]);
	fail_with(FAIL_INVALID_PARAMETER, NULL, format_text("The %ss are %s.", what, known.data),
			  "unknown %s \"%s\"", what, name);
}

Method
method_by_name(const char *name)
{
	return (Method) position_of("method", name, method_names, METHOD_COUNT);
}

Method
pool_method_by_name(const char *name)
{
	return (Method) position_of("method", name, method_names, METHOD_GLP + 1);
}

Parameter
parameter_by_name(const char *name)
{
	return (Parameter) position_of("parameter", name, parameter_names, PARAMETER_COUNT);
}

Model *
model_create(Method method, int n_components, const char **names)
{
	Model *model = allocate_zeros(sizeof(Model));

	model->method = method;
	model->n_components = n_components;
	model->names = names;
	model->coefficients = allocate(COEFFICIENT_CHUNK * sizeof(Coefficient));
	return model;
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

int
place_among_names(const char *name, const char *const *names, int count)
{
	int low = 0;
	int high = count;

	while (low < high)
	{
		int middle = (low + high) / 2;

		if (strcmp(names[middle], name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int
model_component_by_name(const Model *model, const char *name)
{
	int place = place_among_names(name, model->names, model->n_components);

	return place < model->n_components && strcmp(model->names[place], name) == 0 ? place
																				 : NO_COMPONENT;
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
	static const struct
	{
		const char *function;
		const char *arguments;
	} predictors[METHOD_COUNT] = {
		[METHOD_TLP] = {"pool_predict", "(model, components)"},
		[METHOD_SLP] = {"pool_predict", "(model, components)"},
		[METHOD_BLP] = {"pool_predict", "(model, components)"},
		[METHOD_GLP] = {"pool_predict", "(model, components)"},
		[METHOD_BMA] = {"bma_predict", "(model, members)"},
		[METHOD_DRESS] = {"dress_predict", "(model, x)"},
		[METHOD_MA] = {"series_predict", "(model, r) OVER (ORDER BY t)"},
		[METHOD_GARCH] = {"series_predict", "(model, r) OVER (ORDER BY t)"},
	};
	const char *right = predictors[model->method].function;

	if (strcmp(function, right) != 0)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  format_text("Use %s%s.", right, predictors[model->method].arguments),
				  "%s cannot use a model from %s_fit", function, method_name(model->method));
}
