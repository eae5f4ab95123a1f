/*
 * Fitting a pool to rows that are never all in memory. Each pass over them sums the log score and
 * its derivatives at a trial model, and the sums of separate parts merge.
 */
#ifndef POOL_FIT_PASSES_H
#define POOL_FIT_PASSES_H

#include "fit/fit.h"

/* The sums are this many doubles, which start as zeros. They may be infinite or NaN. */
extern int pass_sums_length(const Model *at);

/*
 * Adds a few rows, which must have the method and options of the fit and no component that the
 * model lacks. One call for hundreds of rows costs much less than a call for each.
 */
extern void pass_sums_add(double *sums, const Model *at, const Rows *rows);

/* Needs no model; an error if the sums are not of this length or not of one shape. */
extern void pass_sums_merge(double *sums, const double *other, int length);

/* Merges the sums of every row at this model into `sums`. */
typedef void (*RunPass)(void *context, const Model *at, double *sums);

/*
 * The model that fit_rows would give for all the rows, climbing from the fit of a sample, which may
 * be empty. `names`, in byte order, has every name in any row; it is NULL for `count` components
 * without names. NULL if no row can be used. `counts` is set in either case.
 */
extern Model *fit_by_passes(const Rows *sample, int count, const char *const *names, RunPass run,
							void *context, FitSummary *counts);

#endif
