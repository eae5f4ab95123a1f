/* A model as a table holds it. */
#include "model/codec.h"

#include <string.h>

#include "base/require.h"

/* The parts of varying length follow, widest first, so nothing is padded. */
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

size_t
model_size(const StoredModel *stored)
{
	return size_for(stored->n_coefficients, stored->name_bytes);
}

void
model_require_version(int64_t version)
{
	if (version != MODEL_FORMAT_VERSION)
		fail_with(FAIL_UNSUPPORTED,
				  format_text("This release of pool reads version %d.", MODEL_FORMAT_VERSION), NULL,
				  "unsupported pool_model format version %lld", (long long) version);
}

static StoredModel *
pack_header(const Model *model, size_t name_bytes)
{
	size_t size = size_for(model->n_coefficients, name_bytes);
	StoredModel *stored;

	require_at_most("bytes in a model", (int64_t) size, MAX_VALUE_BYTES);
	stored = allocate(size);
	*stored = (StoredModel){
		.length_word = size,
		.version = MODEL_FORMAT_VERSION,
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
