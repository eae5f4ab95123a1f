/*
 * The libFuzzer targets: one for each parser, which also uses whatever parses. An error is a proper
 * answer to bad input. A crash, a hang, output from Rmath or a broken EXPECT is a finding.
 */
#ifndef POOL_TEST_FUZZ_H
#define POOL_TEST_FUZZ_H

#include "base/json.h"
#include "base/wire.h"
#include "forecast/forecast.h"
#include "model/model.h"

typedef struct Target
{
	const char *name;

	/* The input is terminated, so `in->at` is also its text. */
	void (*run)(Wire *in);

	/* Writes the nth valid input to start from, and returns whether there may be more. */
	bool (*seed)(int n, ByteBuffer *out);
} Target;

/* Each list ends with a NULL name. */
extern const Target dist_targets[];
extern const Target model_targets[];
extern const Target fit_state_targets[];
extern const Target pass_targets[];
extern const Target check_state_targets[];

#define EXPECT(condition) ((condition) ? (void) 0 : fuzz_finding(#condition, __FILE__, __LINE__))
extern _Noreturn void fuzz_finding(const char *condition, const char *file, int line);

/* While this is on an error is a finding too, as when a value's own text is read back. */
extern void forbid_errors(bool forbidden);

static inline Wire
wire_over(const ByteBuffer *bytes)
{
	return (Wire){bytes->data, bytes->data + bytes->length, "copy"};
}

/* Checks the round trips of a forecast, which may be NULL, and then reads and scores it. */
extern void use_forecast(const Dist *dist);

/* The same for a model. */
extern void use_model(const Model *model);

/* Samples of every method and option. sample_fit gives NULL past the last. */
typedef struct SampleFit
{
	const Method *method;
	const char *options;
	bool named;
} SampleFit;

extern const SampleFit *sample_fit(int n);

/* The state of a sample fit over a few rows, for the method's kind of state. */
extern struct Rows *sample_rows(const SampleFit *fit);
extern struct BmaCases *sample_bma_cases(const SampleFit *fit);
extern struct EmosCases *sample_emos_cases(const SampleFit *fit);

/* An outcome, and a point forecast of it, that vary with the row. */
#define SAMPLE_ROWS 12
#define SAMPLE_COMPONENTS 3

static inline double
sample_outcome(int row)
{
	return 3 * sin(1.7 * row);
}

static inline double
sample_member(int row, int member)
{
	return sample_outcome(row) + cos((2.3 + member) * row + member);
}

extern const char *const sample_names[SAMPLE_COMPONENTS];
extern const Dist **sample_components(const Method *method, int row, int count,
									  const char *const *names);
extern double sample_pool_outcome(const Method *method, int row);

#define FUZZ_MEMORY_LIMIT ((size_t) 1 << 24)

#endif
