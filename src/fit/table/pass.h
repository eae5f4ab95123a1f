/*
 * One pass over the rows of a source, or over a part of them. It keeps no row but those of a
 * bounded sample, and the passes over separate parts merge. A pass with no rows yet is the plan
 * that tells each part what to gather.
 */
#ifndef POOL_FIT_TABLE_PASS_H
#define POOL_FIT_TABLE_PASS_H

#include "fit/track_record.h"
#include "fit/table/sample.h"
#include "fit/table/iterate.h"

#define PASS_FORMAT_VERSION 1

/* In the text, a draw lists its priority, importance, y and case weight before its components. */
#define DRAW_NUMBERS 4

/* The most that a sample may hold. As text and parsed again it takes about ten times as much. */
#define MOST_SAMPLE_BYTES ((size_t) 2 << 20)

typedef struct PassPlan
{
	FitOptions options;
	Iterate iterate; /* without one, the pass is a survey */
	size_t sample_budget;
	double sample_threshold;
} PassPlan;

typedef struct Pass
{
	Arena *arena;
	PassPlan plan;
	Rows *pending; /* rows wait here to be summed many at a time */

	/* These count the pending rows only after pass_settle. */
	FitSummary counts;        /* n, n_skipped, n_impossible and total_weight */
	ComponentSums components; /* with the number of rows that each is in */
	TrackRecord record;
	IterateSums sums;
	Sample sample;
} Pass;

static inline bool
has_iterate(const Pass *pass)
{
	return pass->plan.iterate.count > 0;
}

/* Keeps a copy of the plan. The arena must be the current one during this call. */
extern Pass *pass_create(Arena *arena, const PassPlan *plan);
extern void pass_release(Pass *pass);

/* `chance` is uniform on (0, 1]. Scratch space comes from the current arena, and is not freed. */
extern void pass_add(Pass *pass, const SourceRow *row, double chance);

/* Counts a row that has a NULL. */
extern void pass_skip(Pass *pass);

extern void pass_settle(Pass *pass);

/* An error unless the plans agree. The other pass is settled. */
extern void pass_merge(Pass *pass, const Pass *other);

/* The text of a settled pass loses nothing, and is checked as it is read into the current arena. */
extern void pass_to_text(ByteBuffer *out, const Pass *pass);
extern Pass *pass_from_text(const char *text);

#endif
