/* The binary form of a model, for COPY BINARY and for drivers. */
#include "model/codec.h"

#include "base/require.h"

/* The parameter, the component, the estimate and its standard error. */
#define WIRE_COEFFICIENT_BYTES (1 + 4 + 8 + 8)

static void
put_summary(ByteBuffer *out, const FitSummary *summary)
{
	wire_put_int64(out, summary->n);
	wire_put_int64(out, summary->n_skipped);
	wire_put_int64(out, summary->n_impossible);
	wire_put_double(out, summary->total_weight);
	wire_put_double(out, summary->log_score);
	wire_put_uint32(out, summary->n_parameters);
	wire_put_uint32(out, summary->iterations);
	wire_put_byte(out, summary->converged);
}

static void
put_settings(ByteBuffer *out, const Model *model)
{
	for (int i = 0; i < SETTING_COUNT; i++)
	{
		if (i == FIRST_ADDED_SETTING && model_version(model) > 1)
			wire_put_byte(out, model_added_settings(model));
		if (!has_setting(model->method, i) || isnan(model->settings[i]))
			continue;
		if (i >= FIRST_ADDED_SETTING)
			wire_put_byte(out, i);
		if (setting_forms[i].words != NULL)
			wire_put_byte(out, (int) model->settings[i]);
		else
			wire_put_double(out, model->settings[i]);
	}
}

void
model_to_wire(ByteBuffer *out, const StoredModel *stored)
{
	const Model *model = model_unpack(stored);

	wire_put_byte(out, model_version(model));
	wire_put_byte(out, method_id(model->method));
	put_settings(out, model);

	wire_put_uint32(out, model->n_components);
	wire_put_byte(out, model->names != NULL);
	for (int i = 0; model->names != NULL && i < model->n_components; i++)
		wire_put_text(out, model->names[i]);

	wire_put_uint32(out, model->n_coefficients);
	for (int i = 0; i < model->n_coefficients; i++)
	{
		const Coefficient *coefficient = &model->coefficients[i];

		wire_put_byte(out, coefficient->parameter);
		wire_put_uint32(out, coefficient->component + 1);
		wire_put_double(out, coefficient->estimate);
		wire_put_double(out, coefficient->std_error);
	}
	put_summary(out, &model->summary);
}

static int
at_most(const Wire *in, const char *what, uint32_t value, int most)
{
	if (value > (uint32_t) most)
		wire_fail(in, format_text("The field \"%s\" is %u, above %d.", what, value, most));
	return (int) value;
}

static const char **
get_names(Wire *in, int count)
{
	const char **names;

	if (!at_most(in, "named", wire_get_byte(in), 1))
		return NULL;
	names = allocate(count * sizeof(char *));
	for (int i = 0; i < count; i++)
		names[i] = wire_get_text(in);
	return names;
}

static void
get_coefficient(Wire *in, Model *model)
{
	int parameter = at_most(in, "parameter", wire_get_byte(in), PARAMETER_COUNT - 1);
	int position = at_most(in, "component", wire_get_uint32(in), model->n_components);
	double estimate = wire_get_double(in);
	double std_error = wire_get_double(in);

	model_add(model, (Parameter) parameter, position - 1, estimate, std_error);
}

static void
get_summary(Wire *in, FitSummary *summary)
{
	summary->n = wire_get_int64(in);
	summary->n_skipped = wire_get_int64(in);
	summary->n_impossible = wire_get_int64(in);
	summary->total_weight = wire_get_double(in);
	summary->log_score = wire_get_double(in);
	summary->n_parameters = at_most(in, "parameters", wire_get_uint32(in), INT32_MAX);
	summary->iterations = at_most(in, "iterations", wire_get_uint32(in), INT32_MAX);
	summary->converged = at_most(in, "converged", wire_get_byte(in), 1);
}

static double
get_setting(Wire *in, const SettingForm *form)
{
	return form->words != NULL ? at_most(in, form->name, wire_get_byte(in), form->n_words - 1)
							   : require(form->name, wire_get_double(in), form->domain);
}

static void
get_settings(Wire *in, int version, Model *model)
{
	for (int i = 0; i < FIRST_ADDED_SETTING; i++)
		if (has_setting(model->method, i))
			model->settings[i] = get_setting(in, &setting_forms[i]);
	for (int left = version > 1 ? wire_get_byte(in) : 0; left > 0; left--)
	{
		int i = at_most(in, "setting", wire_get_byte(in), SETTING_COUNT - 1);

		if (!has_setting(model->method, i) || !isnan(model->settings[i]))
			wire_fail(
				in, format_text("The setting \"%s\" is not expected here.", setting_forms[i].name));
		model->settings[i] = get_setting(in, &setting_forms[i]);
	}
}

StoredModel *
model_from_wire(Wire *in)
{
	int version = model_require_version(wire_get_byte(in));
	Model *model;

	model = model_create(methods[at_most(in, "method", wire_get_byte(in), n_methods - 1)], 0, NULL);
	get_settings(in, version, model);

	model->n_components = at_most(in, "components", wire_get_uint32(in), MAX_COMPONENTS);
	model->names = get_names(in, model->n_components);
	for (int left = wire_get_count(in, WIRE_COEFFICIENT_BYTES); left > 0; left--)
		get_coefficient(in, model);
	get_summary(in, &model->summary);
	return model_pack(model);
}
