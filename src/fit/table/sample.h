/*
 * A priority sample of rows (Duffield, Lund and Thorup, 2007). A row's priority is its importance
 * over a uniform random number, and the sample is the rows above a threshold, which rises to keep
 * them within a budget. Samples of separate parts merge, and weighted sums over them are unbiased.
 */
#ifndef POOL_FIT_TABLE_SAMPLE_H
#define POOL_FIT_TABLE_SAMPLE_H

#include "fit/fit.h"

/* A row of a source. NULL components are absent. */
typedef struct SourceRow
{
	const Dist *const *components;
	int count;
	double y;
	double case_weight;
} SourceRow;

typedef struct Draw
{
	SourceRow row;
	double importance;
	double priority;
	size_t bytes; /* set by the sample */
} Draw;

typedef struct Sample
{
	Arena *arena;
	size_t budget; /* in bytes; zero for a pass that draws no sample */
	double threshold;
	size_t bytes;
	int count;
	int capacity;
	Draw **draws; /* a heap, lowest priority first */
} Sample;

static inline bool
sample_wants(const Sample *sample, double priority)
{
	return sample->budget > 0 && priority > sample->threshold;
}

/* Keeps a copy, if the sample wants the row. */
extern void sample_add(Sample *sample, const Draw *draw);
extern void sample_merge(Sample *sample, const Sample *other);

/* Adds the sample's rows, weighted so that they stand for all, in multiples of 1 / `unit`. */
extern void sample_to_rows(const Sample *sample, double unit, Rows *rows);
extern void sample_release(Sample *sample);

#endif
