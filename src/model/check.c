/* What makes a model valid. Readers and predictors rely on all of it and check none of it again. */
#include "model/codec.h"

#include <stdlib.h>
#include <string.h>

#include "base/require.h"

/* How many coefficients a parameter has. */
typedef enum Scope
{
	SCOPE_NONE,
	SCOPE_OPTIONAL, /* none, or one */
	SCOPE_SHARED,   /* one */
	SCOPE_EACH,     /* one for each component */
	SCOPE_SHARED_OR_EACH,
} Scope;

typedef struct Rule
{
	Scope scope;
	Domain domain;
} Rule;

#define WEIGHTS [PARAMETER_WEIGHT] = {SCOPE_EACH, DOMAIN_NON_NEGATIVE}

static const Rule rules[METHOD_COUNT][PARAMETER_COUNT] = {
	[METHOD_TLP] = {WEIGHTS},
	[METHOD_SLP] = {WEIGHTS, [PARAMETER_C] = {SCOPE_SHARED_OR_EACH, DOMAIN_POSITIVE}},
	[METHOD_BLP] = {WEIGHTS, [PARAMETER_ALPHA] = {SCOPE_SHARED, DOMAIN_POSITIVE},
					[PARAMETER_BETA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	[METHOD_GLP] = {WEIGHTS},
	[METHOD_BMA] = {WEIGHTS, [PARAMETER_INTERCEPT] = {SCOPE_EACH, DOMAIN_FINITE},
					[PARAMETER_SLOPE] = {SCOPE_EACH, DOMAIN_FINITE},
					[PARAMETER_SIGMA] = {SCOPE_SHARED_OR_EACH, DOMAIN_POSITIVE}},
	[METHOD_DRESS] = {[PARAMETER_INTERCEPT] = {SCOPE_SHARED, DOMAIN_FINITE},
					  [PARAMETER_SLOPE] = {SCOPE_SHARED, DOMAIN_FINITE},
					  [PARAMETER_SIGMA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	[METHOD_MA] = {[PARAMETER_THETA] = {SCOPE_SHARED, DOMAIN_FINITE},
				   [PARAMETER_SIGMA] = {SCOPE_SHARED, DOMAIN_POSITIVE}},
	[METHOD_GARCH] = {[PARAMETER_THETA] = {SCOPE_OPTIONAL, DOMAIN_FINITE},
					  [PARAMETER_OMEGA] = {SCOPE_SHARED, DOMAIN_POSITIVE},
					  [PARAMETER_ALPHA] = {SCOPE_SHARED, DOMAIN_NON_NEGATIVE},
					  [PARAMETER_BETA] = {SCOPE_SHARED, DOMAIN_PROBABILITY},
					  [PARAMETER_DF] = {SCOPE_OPTIONAL, DOMAIN_POSITIVE_EXTENDED}},
};

static _Noreturn void
refuse(const Model *model, const char *detail)
{
	fail_with(FAIL_INVALID_PARAMETER, detail, NULL, "invalid %s model", method_name(model->method));
}

/* jsonb has no negative zero, and NaNs differ in their bits. */
static double
canonical(double value)
{
	return isnan(value) ? NAN : value + 0.0;
}

static void
check_components(const Model *model)
{
	bool combines = rules[model->method][PARAMETER_WEIGHT].scope == SCOPE_EACH;

	require_at_most("components", model->n_components, MAX_COMPONENTS);
	if (combines && model->n_components < 1)
		refuse(model, "It needs at least one component.");
	if (!combines && model->n_components != 0)
		refuse(model, "This method has no components.");
	if (model->names != NULL && (!combines || model->method == METHOD_BMA))
		refuse(model, "Only the components of a pool have names.");
}

static int
compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *) a, *(const char *const *) b);
}

/* Byte order depends on the encoding, so a model from another database may need sorting again. */
static const char **
sorted_names(const Model *model)
{
	const char **names = allocate_copy(model->names, model->n_components * sizeof(char *));

	qsort(names, model->n_components, sizeof(char *), compare_names);
	for (int i = 1; i < model->n_components; i++)
		if (strcmp(names[i - 1], names[i]) == 0)
			refuse(model, format_text("It lists the component \"%s\" twice.", names[i]));
	return names;
}

static void
copy_coefficient(Model *copy, const Model *model, const Coefficient *coefficient)
{
	const Rule *rule = &rules[model->method][coefficient->parameter];
	const char *name = parameter_name(coefficient->parameter);
	int component = coefficient->component;
	double std_error = coefficient->std_error == INFINITY ? NAN : coefficient->std_error;

	if (rule->scope == SCOPE_NONE)
		refuse(model, format_text("This method has no parameter \"%s\".", name));
	if (component < NO_COMPONENT || component >= model->n_components)
		refuse(model, format_text("It has no component %lld.", (long long) component + 1));
	require(name, coefficient->estimate, rule->domain);
	if (!isnan(std_error))
		require("std_error", std_error, DOMAIN_NON_NEGATIVE);

	if (component != NO_COMPONENT && model->names != NULL)
		component = model_component_by_name(copy, model->names[component]);
	model_add(copy, coefficient->parameter, component, canonical(coefficient->estimate),
			  canonical(std_error));
}

static void
check_scope(const Model *model, Parameter parameter)
{
	static const char *const demands[] = {
		[SCOPE_OPTIONAL] = "at most once, with no component",
		[SCOPE_SHARED] = "once, with no component",
		[SCOPE_EACH] = "once for each component",
		[SCOPE_SHARED_OR_EACH] = "once with no component, or once for each component",
	};
	Scope scope = rules[model->method][parameter].scope;
	int count;
	const Coefficient *run = model_find_all(model, parameter, &count);
	bool shared = count == 1 && run[0].component == NO_COMPONENT;
	bool each = count > 0 && count == model->n_components;

	for (int i = 0; each && i < count; i++)
		each = run[i].component == i;

	if (scope == SCOPE_NONE || (scope == SCOPE_OPTIONAL && count == 0) ||
		(shared && scope != SCOPE_EACH) ||
		(each && (scope == SCOPE_EACH || scope == SCOPE_SHARED_OR_EACH)))
		return;
	refuse(model, format_text("The parameter \"%s\" must appear %s.", parameter_name(parameter),
							  demands[scope]));
}

/* As in a pool's constructor, weights are divided by their sum unless the link forbids it. */
static void
check_weights(Model *model)
{
	int count = model->n_components;
	double *weights = allocate(count * sizeof(double));
	double total = 0;

	for (int i = 0; i < count; i++)
	{
		weights[i] = model->coefficients[i].estimate;
		total += weights[i];
	}
	require("the sum of the weights", total, DOMAIN_POSITIVE);

	if (link_normalizes(model->link))
		normalize_shares("weights", weights, count);
	for (int i = 0; i < count; i++)
	{
		Coefficient *weight = &model->coefficients[i];

		if (weight->estimate != weights[i])
			*weight = (Coefficient){PARAMETER_WEIGHT, i, weights[i], NAN};
	}
	release(weights);
}

static void
check_series(const Model *model)
{
	double theta = model_estimate(model, PARAMETER_THETA, NO_COMPONENT, 0);
	double df = model_estimate(model, PARAMETER_DF, NO_COMPONENT, INFINITY);

	if (fabs(theta) > 1)
		refuse(model, format_text("With theta at %s, beyond 1 in size, the recursion explodes.",
								  number_text(theta)));
	if (df <= 2)
		refuse(model, format_text("With df at %s, not above 2, the innovations have no variance.",
								  number_text(df)));
	if (model->method == METHOD_GARCH)
		require("initial_variance", model->initial_variance, DOMAIN_POSITIVE);
}

static void
check_count(const Model *model, const char *what, int64_t count, int64_t most)
{
	if (count < 0 || count > most)
		refuse(model, format_text("The count \"%s\" is %lld, but must be from 0 to %lld.", what,
								  (long long) count, (long long) most));
}

static FitSummary
checked_summary(const Model *model)
{
	FitSummary summary = model->summary;

	check_count(model, "n", summary.n, MAX_ROW_COUNT);
	check_count(model, "n_skipped", summary.n_skipped, MAX_ROW_COUNT);
	check_count(model, "n_impossible", summary.n_impossible, MAX_ROW_COUNT);
	check_count(model, "parameters", summary.n_parameters, model->n_coefficients);
	check_count(model, "iterations", summary.iterations, INT32_MAX);
	require("total_weight", summary.total_weight, DOMAIN_NON_NEGATIVE);

	summary.total_weight = canonical(summary.total_weight);
	summary.log_score = canonical(summary.log_score);
	return summary;
}

Model *
model_checked(const Model *model)
{
	Model *copy;

	check_components(model);
	copy = model_create(model->method, model->n_components,
						model->names != NULL ? sorted_names(model) : NULL);
	if (model->method == METHOD_GLP)
		copy->link = model->link;
	if (model->method == METHOD_GARCH)
		copy->initial_variance = model->initial_variance;

	for (int i = 0; i < model->n_coefficients; i++)
		copy_coefficient(copy, model, &model->coefficients[i]);
	for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
		check_scope(copy, (Parameter) parameter);

	if (copy->n_components > 0)
		check_weights(copy);
	else
		check_series(copy);
	copy->summary = checked_summary(model);
	return copy;
}
