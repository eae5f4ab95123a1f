/*
 * Fitting a TLP, SLP, BLP or GLP, or the weights and spread of BMA: gather rows, then fit them.
 * A row is reduced as it arrives, so its forecasts need not outlive the call.
 */
#ifndef POOL_FIT_FIT_H
#define POOL_FIT_FIT_H

#include "fit/options.h"

typedef struct Rows Rows;

/* The rows keep a copy of the options. Outgrowing `memory_limit` bytes is an error. */
extern Rows *rows_create(Arena *arena, Method method, const FitOptions *options,
						 size_t memory_limit);
extern void rows_release(Rows *rows);

/*
 * NULL components are absent. y is finite, and the case weight finite and non-negative; a row of
 * weight zero or with no component is skipped.
 */
extern void rows_add(Rows *rows, const Dist *const *components, int count, double y,
					 double case_weight);

/* The same for METHOD_BMA: y less each member's corrected forecast, or NaN where it is absent. */
extern void rows_add_residuals(Rows *rows, const double *residuals, int count, double case_weight);

/* Counts a row that has a NULL. */
extern void rows_skip(Rows *rows);

/* Undoes the oldest of the calls above that still stands. */
extern void rows_drop_oldest(Rows *rows);

/*
 * The fitted model, or NULL if no row can be used; the rows do not change. BMA's has the weights
 * and then sigma. `start` is NULL, or an earlier model of the same method and options to save
 * iterations; it is ignored where it could lead to a different maximum.
 */
extern Model *fit_rows(const Rows *rows, const Model *start);

#endif
