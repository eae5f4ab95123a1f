/* The states of the fits, as they come from a parallel worker or a shard. */
#include "methods/bma/bma.h"
#include "methods/dress/dress.h"
#include "methods/emos/emos.h"
#include "fit/fit.h"
#include "fuzz.h"

/* The first byte picks the method. The bytes are read twice, as if from two workers. */
static void
run_rows(Wire *in)
{
	const Method *method = methods[wire_get_byte(in) % n_methods];
	Wire again = *in;
	Rows *rows;

	if (!is_pool(method))
		return;
	rows = rows_read(NULL, NULL, method, FUZZ_MEMORY_LIMIT, in);
	use_model(fit_rows(rows_read(rows, NULL, method, FUZZ_MEMORY_LIMIT, &again)));
}

static bool
seed_rows(int n, ByteBuffer *out)
{
	const SampleFit *fit = sample_fit(n);

	if (fit != NULL && is_pool(fit->method))
	{
		*out = rows_write(sample_rows(fit), 1);
		out->data[0] = (char) method_id(fit->method);
	}
	return fit != NULL;
}

static void
run_bma(Wire *in)
{
	use_model(bma_fit(bma_cases_from_wire(in, NULL, FUZZ_MEMORY_LIMIT)));
}

static bool
seed_bma(int n, ByteBuffer *out)
{
	const SampleFit *fit = sample_fit(n);

	if (fit != NULL && fit->method == &bma_method)
		bma_cases_to_wire(out, sample_bma_cases(fit));
	return fit != NULL;
}

static void
run_emos(Wire *in)
{
	use_model(emos_fit(emos_cases_from_wire(in, NULL, FUZZ_MEMORY_LIMIT)));
}

static bool
seed_emos(int n, ByteBuffer *out)
{
	const SampleFit *fit = sample_fit(n);

	if (fit != NULL && fit->method == &emos_method)
		emos_cases_to_wire(out, sample_emos_cases(fit));
	return fit != NULL;
}

static void
run_dress(Wire *in)
{
	use_model(dress_model(dress_fit_from_wire(in)));
}

static bool
seed_dress(int n, ByteBuffer *out)
{
	Dress dress = {0};

	for (int row = 0; row < SAMPLE_ROWS; row++)
		regression_add(&dress.regression, sample_member(row, 0), sample_outcome(row), 1);
	dress_fit_to_wire(out, &dress);
	return n == 0;
}

const Target fit_state_targets[] = {
	{"fit_rows", run_rows, seed_rows},
	{"bma_cases", run_bma, seed_bma},
	{"emos_cases", run_emos, seed_emos},
	{"dress", run_dress, seed_dress},
	{NULL},
};
