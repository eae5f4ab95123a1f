/* Weights from each component's scores beside the median's: docs/methods/fitting.md has the rule.
 */
#ifndef POOL_FIT_TRACK_RECORD_H
#define POOL_FIT_TRACK_RECORD_H

#include "fit/rows/component_sums.h"

/* With case weights c, scores L and their median B in each row. Start from {0}. */
typedef struct TrackRecord
{
	int64_t n;
	double total_weight;
	double typical;      /* the sum of c B */
	double norm;         /* the root of the sum of c B^2, which itself could overflow */
	ComponentSums gains; /* of c (B - L) */
} TrackRecord;

extern void track_record_add_rows(TrackRecord *record, Arena *arena, const Rows *rows);
extern void track_record_merge(TrackRecord *record, Arena *arena, const TrackRecord *other);

/* Fits the same rows by their likelihood alone, with these options. NULL if none has one. */
typedef Model *(*FitByLikelihood)(const void *context, const FitOptions *options);

/*
 * The model for options that keep a record, or NULL. `counts` are those of the rows by the method's
 * likelihood.
 */
extern Model *fit_by_record(const FitOptions *options, const TrackRecord *record,
							const FitSummary *counts, FitByLikelihood fit, const void *context);

#endif
