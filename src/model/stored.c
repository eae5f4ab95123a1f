/* A model as a table holds it. */
#include "model/codec.h"

#include <string.h>

#include "base/require.h"

/*
 * The parts of varying length follow, widest first, so nothing is padded. Version 2 ends with a
 * byte that counts the added settings, and then for each a byte that names it and its double.
 */
struct StoredModel
{
	uint32_t length_word; /* the host's */
	uint8_t version;
	uint8_t method;
	uint8_t link;
	uint8_t converged;
	uint16_t n_components;
	uint16_t n_coefficients;
	uint32_t name_bytes; /* zero where components go by position */
	int32_t n_parameters;
	int32_t iterations;
	int64_t n;
	int64_t n_skipped;
	int64_t n_impossible;
	double total_weight;
	double log_score;
	double initial_variance;
	double estimates[];
};

#define COEFFICIENT_BYTES (2 * sizeof(double) + sizeof(int16_t) + sizeof(uint8_t))

#define SETTING_BYTES (1 + sizeof(double))

typedef struct Parts
{
	double *std_errors;
	int16_t *components;
	uint8_t *parameters;
	char *names; /* each with its terminator */
} Parts;

static Parts
parts_of(const StoredModel *stored)
{
	int count = stored->n_coefficients;
	Parts parts;

	parts.std_errors = (double *) stored->estimates + count;
	parts.components = (int16_t *) (parts.std_errors + count);
	parts.parameters = (uint8_t *) (parts.components + count);
	parts.names = (char *) (parts.parameters + count);
	return parts;
}

static size_t
size_for(int n_coefficients, size_t name_bytes)
{
	return sizeof(StoredModel) + n_coefficients * COEFFICIENT_BYTES + name_bytes;
}

static uint8_t *
added_settings(const StoredModel *stored)
{
	return (uint8_t *) stored + size_for(stored->n_coefficients, stored->name_bytes);
}

size_t
model_size(const StoredModel *stored)
{
	return size_for(stored->n_coefficients, stored->name_bytes) +
		   (stored->version > 1 ? 1 + *added_settings(stored) * SETTING_BYTES : 0);
}

int
model_added_settings(const Model *model)
{
	int count = 0;

	for (int i = FIRST_ADDED_SETTING; i < SETTING_COUNT; i++)
		count += !isnan(model->settings[i]);
	return count;
}

int
model_version(const Model *model)
{
	return model_added_settings(model) > 0 || method_id(model->method) >= FIRST_ADDED_METHOD ? 2
																							 : 1;
}

int
model_require_version(int64_t version)
{
	if (version < 1 || version > MODEL_FORMAT_VERSION)
		fail_with(FAIL_UNSUPPORTED,
				  format_text("This release of pool reads versions 1 to %d.", MODEL_FORMAT_VERSION),
				  NULL, "unsupported pool_model format version %lld", (long long) version);
	return (int) version;
}

static StoredModel *
pack_header(const Model *model, size_t name_bytes)
{
	size_t size = size_for(model->n_coefficients, name_bytes) +
				  (model_version(model) > 1 ? 1 + model_added_settings(model) * SETTING_BYTES : 0);
	StoredModel *stored;

	require_at_most("bytes in a model", (int64_t) size, MAX_VALUE_BYTES);
	stored = allocate(size);
	*stored = (StoredModel){
		.length_word = size,
		.version = model_version(model),
		.method = method_id(model->method),
		.link = model_link(model),
		.converged = model->summary.converged,
		.n_components = model->n_components,
		.n_coefficients = model->n_coefficients,
		.name_bytes = name_bytes,
		.n_parameters = model->summary.n_parameters,
		.iterations = model->summary.iterations,
		.n = model->summary.n,
		.n_skipped = model->summary.n_skipped,
		.n_impossible = model->summary.n_impossible,
		.total_weight = model->summary.total_weight,
		.log_score = model->summary.log_score,
		.initial_variance = model->settings[SETTING_INITIAL_VARIANCE],
	};
	return stored;
}

static void
pack_added_settings(const Model *model, uint8_t *bytes)
{
	*bytes++ = model_added_settings(model);
	for (int i = FIRST_ADDED_SETTING; i < SETTING_COUNT; i++)
		if (!isnan(model->settings[i]))
		{
			bytes[0] = i;
			memcpy(bytes + 1, &model->settings[i], sizeof(double));
			bytes += SETTING_BYTES;
		}
}

static void
unpack_added_settings(Model *model, const uint8_t *bytes)
{
	for (int left = *bytes++; left > 0; left--, bytes += SETTING_BYTES)
		memcpy(&model->settings[bytes[0]], bytes + 1, sizeof(double));
}

StoredModel *
model_pack(const Model *model)
{
	const Model *checked = model_checked(model);
	int n_names = checked->names != NULL ? checked->n_components : 0;
	size_t name_bytes = 0;
	StoredModel *stored;
	Parts parts;

	for (int i = 0; i < n_names; i++)
		name_bytes += strlen(checked->names[i]) + 1;
	stored = pack_header(checked, name_bytes);
	parts = parts_of(stored);

	for (int i = 0; i < checked->n_coefficients; i++)
	{
		const Coefficient *coefficient = &checked->coefficients[i];

		stored->estimates[i] = coefficient->estimate;
		parts.std_errors[i] = coefficient->std_error;
		parts.components[i] = (int16_t) coefficient->component;
		parts.parameters[i] = coefficient->parameter;
	}
	for (int i = 0; i < n_names; i++)
		parts.names = stpcpy(parts.names, checked->names[i]) + 1;
	if (stored->version > 1)
		pack_added_settings(checked, added_settings(stored));
	return stored;
}

static const char **
unpack_names(const StoredModel *stored)
{
	const char **names = allocate(stored->n_components * sizeof(char *));
	const char *name = allocate_copy(parts_of(stored).names, stored->name_bytes);

	for (int i = 0; i < stored->n_components; i++)
	{
		names[i] = name;
		name += strlen(name) + 1;
	}
	return names;
}

Model *
model_unpack(const StoredModel *stored)
{
	Model *model;
	Parts parts;

	model_require_version(stored->version);
	model = model_create(methods[stored->method], stored->n_components,
						 stored->name_bytes > 0 ? unpack_names(stored) : NULL);
	model->settings[SETTING_LINK] = stored->link;
	model->settings[SETTING_INITIAL_VARIANCE] = stored->initial_variance;
	if (stored->version > 1)
		unpack_added_settings(model, added_settings(stored));
	model->summary = (FitSummary){
		.n = stored->n,
		.n_skipped = stored->n_skipped,
		.n_impossible = stored->n_impossible,
		.total_weight = stored->total_weight,
		.log_score = stored->log_score,
		.n_parameters = stored->n_parameters,
		.iterations = stored->iterations,
		.converged = stored->converged,
	};

	parts = parts_of(stored);
	for (int i = 0; i < stored->n_coefficients; i++)
		model_add(model, (Parameter) parts.parameters[i], parts.components[i], stored->estimates[i],
				  parts.std_errors[i]);
	return model;
}
