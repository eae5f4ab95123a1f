/* How a job fits a method to the rows of its source. All pools share one way. */
#ifndef POOL_PG_JOBS_FITTER_H
#define POOL_PG_JOBS_FITTER_H

#include "pg/jobs/source.h"

#include "model/method.h"

typedef struct Fitter
{
	const SourceInputs *inputs;
	const void *(*parse)(const Json *options, const Method *method);
	void *(*create)(Arena *arena, const void *options);
	void (*add)(void *cases, const NullableDatum *inputs, NullableDatum y,
				NullableDatum case_weight);
	Model *(*fit)(void *cases);
	const char *no_model; /* why, if there is none */
} Fitter;

typedef struct JobFit
{
	const Fitter *fitter;
	const void *options;
} JobFit;

/* NULL if no method of that name runs in jobs. */
extern const SourceInputs *inputs_of_method(const char *name);

/* An error if the job's method or options are not valid. */
extern JobFit job_fit(const Job *job);

#endif
