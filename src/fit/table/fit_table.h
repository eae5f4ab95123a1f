/* Fitting a pool to rows that are never all in memory. docs/scaling.md describes the passes. */
#ifndef POOL_FIT_TABLE_FIT_TABLE_H
#define POOL_FIT_TABLE_FIT_TABLE_H

#include "fit/table/pass.h"

typedef struct TableSource
{
	/* Adds every row to a pass that has none yet, the same rows each time, and settles it. */
	void (*run)(void *context, Pass *pass);

	/* Tells how far the fit has come, once after each pass. */
	void (*report)(void *context, const char *progress);
	void *context;

	/*
	 * A rough count of the rows and the sum of their case weights, or zeros. With them, a source
	 * that is read in many parts does not draw a whole sample from each.
	 */
	double n_rows;
	double total_weight;
	size_t sample_budget; /* at most MOST_SAMPLE_BYTES */

	Arena *arena; /* the current one, in which a pass must grow whatever `run` makes current */
} TableSource;

/* The model of all the rows, or NULL if none can be used. `counts` is set in either case. */
extern Model *fit_table(const TableSource *source, const FitOptions *options, FitSummary *counts);

#endif
