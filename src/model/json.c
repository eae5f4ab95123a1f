/* A model as JSON, its text form. Reading checks the shape, and model_pack the meaning. */
#include "model/codec.h"

#include <string.h>

#define MALFORMED "invalid input for type pool_model"

static void
put_number_or_null(ByteBuffer *out, const char *key, double value)
{
	buffer_format(out, ", \"%s\": ", key);
	if (isnan(value))
		buffer_add(out, "null");
	else
		json_put_number(out, value);
}

static void
put_settings(ByteBuffer *out, const Model *model)
{
	for (int i = 0; i < SETTING_COUNT; i++)
	{
		const SettingForm *form = &setting_forms[i];

		if (!has_setting(model->method, i) || isnan(model->settings[i]))
			continue;
		if (form->words != NULL)
			buffer_format(out, ", \"%s\": \"%s\"", form->name,
						  form->words[(int) model->settings[i]]);
		else
			put_number_or_null(out, form->name, model->settings[i]);
	}
}

static void
put_components(ByteBuffer *out, const Model *model)
{
	buffer_add(out, ", \"components\": ");
	if (model->names == NULL)
	{
		buffer_format(out, "%d", model->n_components);
		return;
	}
	for (int i = 0; i < model->n_components; i++)
	{
		buffer_add(out, i == 0 ? "[" : ", ");
		json_put_string(out, model->names[i]);
	}
	buffer_add_char(out, ']');
}

static void
put_coefficient(ByteBuffer *out, const Model *model, const Coefficient *coefficient)
{
	buffer_format(out, "{\"parameter\": \"%s\"", parameter_name(coefficient->parameter));
	if (coefficient->component != NO_COMPONENT)
	{
		buffer_add(out, ", \"component\": ");
		if (model->names != NULL)
			json_put_string(out, model->names[coefficient->component]);
		else
			buffer_format(out, "%d", coefficient->component + 1);
	}
	put_number_or_null(out, "estimate", coefficient->estimate);
	put_number_or_null(out, "std_error", coefficient->std_error);
	buffer_add_char(out, '}');
}

static void
put_summary(ByteBuffer *out, const FitSummary *summary)
{
	buffer_format(out, "{\"n\": %lld, \"n_skipped\": %lld, \"n_impossible\": %lld",
				  (long long) summary->n, (long long) summary->n_skipped,
				  (long long) summary->n_impossible);
	put_number_or_null(out, "total_weight", summary->total_weight);
	put_number_or_null(out, "log_score", summary->log_score);
	buffer_format(out, ", \"parameters\": %d, \"iterations\": %d, \"converged\": %s}",
				  summary->n_parameters, summary->iterations,
				  summary->converged ? "true" : "false");
}

void
model_to_text(ByteBuffer *out, const StoredModel *stored)
{
	const Model *model = model_unpack(stored);

	buffer_format(out, "{\"version\": %d, \"method\": \"%s\"", model_version(model),
				  model->method->name);
	put_settings(out, model);
	if (model->n_components > 0)
		put_components(out, model);

	buffer_add(out, ", \"coefficients\": [");
	for (int i = 0; i < model->n_coefficients; i++)
	{
		buffer_add(out, i == 0 ? "" : ", ");
		put_coefficient(out, model, &model->coefficients[i]);
	}
	buffer_add(out, "], \"summary\": ");
	put_summary(out, &model->summary);
	buffer_add_char(out, '}');
}

static _Noreturn void
malformed(const char *detail)
{
	fail_with(FAIL_INVALID_TEXT, detail, NULL, MALFORMED);
}

/* A misspelt key would otherwise change the model in silence. `keys` ends with NULL. */
static void
expect_only(const Json *object, const char *const *keys)
{
	for (int i = 0; i < object->count; i++)
	{
		const char *const *key = keys;

		check_interrupts_at(i);
		while (*key != NULL && strcmp(*key, object->items[i].key) != 0)
			key++;
		if (*key == NULL)
			malformed(format_text("The key \"%s\" is not expected here.", object->items[i].key));
	}
}

static const Json *
get_member(const Json *object, const char *key)
{
	const Json *value = json_member(object, key);

	if (value == NULL)
		malformed(format_text("The key \"%s\" is missing.", key));
	return value;
}

static const Json *
get_kind(const Json *object, const char *key, JsonKind kind)
{
	return json_expect(get_member(object, key), kind, key, MALFORMED);
}

static double
get_number(const Json *object, const char *key)
{
	const Json *value = get_member(object, key);
	double number;

	if (!json_get_number(value, &number))
		number = json_expect(value, JSON_NUMBER, key, MALFORMED)->number;
	return require(key, number, DOMAIN_EXTENDED);
}

static bool
lacks(const Json *object, const char *key)
{
	const Json *value = json_member(object, key);

	return value == NULL || value->kind == JSON_NULL;
}

static double
get_number_or_nan(const Json *object, const char *key)
{
	return lacks(object, key) ? NAN : get_number(object, key);
}

static int64_t
get_whole(const Json *object, const char *key, int64_t least, int64_t most)
{
	double number = get_kind(object, key, JSON_NUMBER)->number;

	if (!(number >= (double) least && number <= (double) most) || number != floor(number))
		malformed(format_text("Expected a whole number from %lld to %lld for \"%s\", but found %s.",
							  (long long) least, (long long) most, key, number_text(number)));
	return (int64_t) number;
}

static void
get_components(const Json *json, Model *model)
{
	const Json *names = json_member(json, "components");

	if (names == NULL)
		return;
	if (names->kind != JSON_ARRAY)
	{
		model->n_components = (int) get_whole(json, "components", 0, INT32_MAX);
		return;
	}

	require_at_most("components", names->count, MAX_COMPONENTS);
	model->n_components = names->count;
	model->names = allocate(names->count * sizeof(char *));
	for (int i = 0; i < names->count; i++)
		model->names[i] =
			json_expect(&names->items[i], JSON_STRING, "components", MALFORMED)->string;
}

/* The names are in the writer's order, which need not be this database's. */
static int
get_component(const Json *coefficient, const Model *model)
{
	const char *name;

	if (lacks(coefficient, "component"))
		return NO_COMPONENT;
	if (model->names == NULL)
		return (int) get_whole(coefficient, "component", 1, MAX_COMPONENTS) - 1;

	name = get_kind(coefficient, "component", JSON_STRING)->string;
	for (int i = 0; i < model->n_components; i++)
		if (strcmp(name, model->names[i]) == 0)
			return i;
	malformed(format_text("The name \"%s\" is not among the components.", name));
}

static void
get_coefficient(const Json *json, Model *model)
{
	static const char *const keys[] = {"parameter", "component", "estimate", "std_error", NULL};
	Parameter parameter;
	int component;
	double estimate;

	expect_only(json_expect(json, JSON_OBJECT, "coefficient", MALFORMED), keys);
	parameter = parameter_by_name(get_kind(json, "parameter", JSON_STRING)->string);
	component = get_component(json, model);
	estimate = get_number(json, "estimate");
	model_add(model, parameter, component, estimate, get_number_or_nan(json, "std_error"));
}

static void
get_summary(const Json *json, FitSummary *summary)
{
	static const char *const keys[] = {"n",         "n_skipped",  "n_impossible", "total_weight",
									   "log_score", "parameters", "iterations",   "converged",
									   NULL};

	expect_only(json, keys);
	summary->n = get_whole(json, "n", 0, MAX_ROW_COUNT);
	summary->n_skipped = get_whole(json, "n_skipped", 0, MAX_ROW_COUNT);
	summary->n_impossible = get_whole(json, "n_impossible", 0, MAX_ROW_COUNT);
	summary->total_weight = get_number(json, "total_weight");
	summary->log_score = get_number_or_nan(json, "log_score");
	summary->n_parameters = (int) get_whole(json, "parameters", 0, INT32_MAX);
	summary->iterations = (int) get_whole(json, "iterations", 0, INT32_MAX);
	summary->converged = get_kind(json, "converged", JSON_BOOLEAN)->boolean;
}

StoredModel *
model_from_json(const Json *json)
{
	const char *keys[6 + SETTING_COUNT] = {"version", "method", "components", "coefficients",
										   "summary"};
	int n_keys = 5;
	int version;
	const Json *coefficients;
	Model *model;

	json_expect(json, JSON_OBJECT, "model", MALFORMED);
	version = model_require_version(get_whole(json, "version", 0, INT32_MAX));
	model = model_create(method_by_name(get_kind(json, "method", JSON_STRING)->string), 0, NULL);
	for (int i = 0; i < SETTING_COUNT; i++)
	{
		const SettingForm *form = &setting_forms[i];

		if (!takes_setting(model->method, version, i))
			continue;
		keys[n_keys++] = form->name;
		if (i >= FIRST_ADDED_SETTING && lacks(json, form->name))
			continue;
		model->settings[i] = form->words != NULL
								 ? form->by_name(get_kind(json, form->name, JSON_STRING)->string)
								 : get_number(json, form->name);
	}
	expect_only(json, keys);

	get_components(json, model);
	coefficients = get_kind(json, "coefficients", JSON_ARRAY);
	for (int i = 0; i < coefficients->count; i++)
	{
		check_interrupts();
		get_coefficient(&coefficients->items[i], model);
	}
	get_summary(get_kind(json, "summary", JSON_OBJECT), &model->summary);
	return model_pack(model);
}
