/* What makes a model valid. Readers and predictors rely on all of it and check none of it again. */
#include "model/codec.h"

#include <stdlib.h>
#include <string.h>

void
model_refuse(const Model *model, const char *detail)
{
	fail_with(FAIL_INVALID_PARAMETER, detail, NULL, "invalid %s model", model->method->name);
}

/* jsonb has no negative zero, and NaNs differ in their bits. */
static double
canonical(double value)
{
	return isnan(value) ? NAN : value + 0.0;
}

static bool
has_weights(const Model *model)
{
	return model->method->parameters[PARAMETER_WEIGHT].scope == SCOPE_EACH;
}

/* Without weights, a model has as many components as its longest list of leading ones. */
static int
longest_list(const Model *model)
{
	int longest = 0;

	for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
	{
		int count;

		model_find_all(model, (Parameter) parameter, &count);
		if (model->method->parameters[parameter].scope == SCOPE_LEADING && count > longest)
			longest = count;
	}
	return longest;
}

static void
check_components(const Model *model)
{
	bool combines = has_weights(model);
	int n_predictors = longest_list(model);

	require_at_most("components", model->n_components, MAX_COMPONENTS);
	if (combines && model->n_components < 1)
		model_refuse(model, "It needs at least one component.");
	if (!combines && model->n_components != n_predictors)
		model_refuse(model, n_predictors == 0
								? "This method has no components."
								: format_text("Its slopes are those of %d components, not %d.",
											  n_predictors, model->n_components));
	if (model->names != NULL && !is_pool(model->method))
		model_refuse(model, "Only the components of a pool have names.");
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
			model_refuse(model, format_text("It lists the component \"%s\" twice.", names[i]));
	return names;
}

static void
copy_coefficient(Model *copy, const Model *model, const Coefficient *coefficient)
{
	const ParameterRule *rule = &model->method->parameters[coefficient->parameter];
	const char *name = parameter_name(coefficient->parameter);
	int component = coefficient->component;
	double std_error = coefficient->std_error == INFINITY ? NAN : coefficient->std_error;

	if (rule->scope == SCOPE_NONE)
		model_refuse(model, format_text("This method has no parameter \"%s\".", name));
	if (component < NO_COMPONENT || component >= model->n_components)
		model_refuse(model, format_text("It has no component %lld.", (long long) component + 1));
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
		[SCOPE_LEADING] = "once for each component from the first, with no gap",
	};
	Scope scope = model->method->parameters[parameter].scope;
	int count;
	const Coefficient *run = model_find_all(model, parameter, &count);
	bool shared = count == 1 && run[0].component == NO_COMPONENT;
	bool leading = true;
	bool each;

	for (int i = 0; leading && i < count; i++)
		leading = run[i].component == i;
	each = leading && count > 0 && count == model->n_components;

	if (scope == SCOPE_NONE || (scope == SCOPE_OPTIONAL && count == 0) ||
		(shared && scope != SCOPE_EACH && scope != SCOPE_LEADING) ||
		(leading && scope == SCOPE_LEADING) ||
		(each && (scope == SCOPE_EACH || scope == SCOPE_SHARED_OR_EACH)))
		return;
	model_refuse(model, format_text("The parameter \"%s\" must appear %s.",
									parameter_name(parameter), demands[scope]));
}

/* As in a pool's constructor, weights are divided by their sum unless that sum is free. */
static void
check_weights(Model *model)
{
	int count = model->n_components;
	double *weights = allocate(count * sizeof(double));
	double *unseen = &model->settings[SETTING_UNSEEN_WEIGHT];
	double total = 0;
	bool changed = false;

	for (int i = 0; i < count; i++)
	{
		weights[i] = model->coefficients[i].estimate;
		total += weights[i];
	}
	require("the sum of the weights", total, DOMAIN_POSITIVE);

	if (model_normalizes(model))
		normalize_shares("weights", weights, count);
	for (int i = 0; i < count; i++)
		changed |= model->coefficients[i].estimate != weights[i];
	if (changed && !isnan(*unseen))
		*unseen = require("unseen_weight", *unseen / total, DOMAIN_NON_NEGATIVE);
	for (int i = 0; i < count; i++)
	{
		Coefficient *weight = &model->coefficients[i];

		if (weight->estimate != weights[i])
			*weight = (Coefficient){PARAMETER_WEIGHT, i, weights[i], NAN};
	}
	release(weights);
}

static void
check_count(const Model *model, const char *what, int64_t count, int64_t most)
{
	if (count < 0 || count > most)
		model_refuse(model, format_text("The count \"%s\" is %lld, but must be from 0 to %lld.",
										what, (long long) count, (long long) most));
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
	for (int i = 0; i < SETTING_COUNT; i++)
		if (has_setting(model->method, i) &&
			(i < FIRST_ADDED_SETTING || !isnan(model->settings[i])))
			copy->settings[i] = canonical(
				require(setting_forms[i].name, model->settings[i], setting_forms[i].domain));
	if (copy->names == NULL && model_takes_newcomers(copy))
		model_refuse(model, "Only a pool whose components have names has an unseen_weight.");

	for (int i = 0; i < model->n_coefficients; i++)
		copy_coefficient(copy, model, &model->coefficients[i]);
	for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
		check_scope(copy, (Parameter) parameter);

	if (has_weights(copy))
		check_weights(copy);
	if (copy->method->check != NULL)
		copy->method->check(copy);
	copy->summary = checked_summary(model);
	return copy;
}
