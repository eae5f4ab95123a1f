/* The state of a pass of pool_fit_table, which travels between servers as text. */
#include <string.h>

#include "fit/table/fit_table.h"
#include "fuzz.h"

/* For each sample fit: its first two passes, each before and after it has seen the rows. */
#define SEEDS_PER_FIT 4

/* Too little for all the rows, so that the fit needs iterate passes. */
#define SAMPLE_BYTES 1500

typedef struct Recording
{
	bool named;
	int to_skip;
	ByteBuffer *out;
} Recording;

static void
add_rows(Pass *pass, bool named, int count)
{
	const Method *method = pass->plan.options.method;

	for (int i = 0; i < count; i++)
	{
		SourceRow row = {
			sample_components(method, i, SAMPLE_COMPONENTS, named ? sample_names : NULL),
			SAMPLE_COMPONENTS, sample_pool_outcome(method, i), 1};

		pass_add(pass, &row, (i + 0.5) / count);
	}
	pass_settle(pass);
}

static Pass *
read_back(const Pass *pass)
{
	ByteBuffer text = {0};

	pass_to_text(&text, pass);
	return pass_from_text(text.data);
}

static void
run_pass(Wire *in)
{
	const Pass *pass = pass_from_text(in->at);
	Pass *merged;

	forbid_errors(true);
	EXPECT(read_back(pass)->counts.n == pass->counts.n);
	forbid_errors(false);

	merged = pass_create(NULL, &pass->plan);
	pass_merge(merged, pass);
	pass_merge(merged, pass);
	add_rows(merged, strstr(in->at, "\"names\"") != NULL, 3);
	read_back(merged);
}

static void
record_pass(void *context, Pass *pass)
{
	Recording *recording = context;

	if (recording->to_skip-- == 0)
		pass_to_text(recording->out, pass);
	add_rows(pass, recording->named, SAMPLE_ROWS);
	if (recording->to_skip-- == 0)
		pass_to_text(recording->out, pass);
}

static void
ignore_progress(void *context, const char *progress)
{
}

static bool
seed_pass(int n, ByteBuffer *out)
{
	const SampleFit *fit = sample_fit(n / SEEDS_PER_FIT);

	if (fit != NULL && is_pool(fit->method))
	{
		Recording recording = {fit->named, n % SEEDS_PER_FIT, out};
		TableSource source = {record_pass, ignore_progress, &recording,
							  .sample_budget = SAMPLE_BYTES};
		FitOptions options = options_parse(json_parse(fit->options, "options"), fit->method);
		FitSummary counts;

		fit_table(&source, &options, &counts);
	}
	return fit != NULL;
}

const Target pass_targets[] = {
	{"pass", run_pass, seed_pass},
	{NULL},
};
