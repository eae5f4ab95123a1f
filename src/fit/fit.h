/*
 * Fitting the weights and shapes of a method that has a WeightFit: gather rows, then fit them.
 * A row is reduced as it arrives, so its forecasts need not outlive the call.
 */
#ifndef POOL_FIT_FIT_H
#define POOL_FIT_FIT_H

#include "base/wire.h"
#include "fit/options.h"

typedef struct Rows Rows;

/* The rows keep a copy of the options. Outgrowing `memory_limit` bytes is an error. */
extern Rows *rows_create(Arena *arena, const FitOptions *options, size_t memory_limit);
extern void rows_release(Rows *rows);

/*
 * NULL components are absent. y is finite, and the case weight finite and non-negative; a row of
 * weight zero or with no component is skipped.
 */
extern void rows_add(Rows *rows, const Dist *const *components, int count, double y,
					 double case_weight);

/* Counts a row that has a NULL. */
extern void rows_skip(Rows *rows);

/* Forgets every row. */
extern void rows_clear(Rows *rows);

/* An error unless these options equal the rows' own, or all rows so far were skipped. */
extern void rows_use_options(Rows *rows, const FitOptions *options);

/*
 * For a window, before its first row. Rows can then leave, and each fit starts from the one before
 * as far as that cannot change its answer.
 */
extern void rows_expect_refits(Rows *rows);

/* Undoes the oldest rows_add or rows_skip that still stands. */
extern void rows_drop_oldest(Rows *rows);

/* The rows as bytes for another process on this machine, after `margin` bytes left free. */
extern ByteBuffer rows_write(const Rows *rows, size_t margin);

/* The same in pieces, for rows_read to take one after another; and about how many bytes in all. */
typedef void (*TakePiece)(void *context, const ByteBuffer *piece);
extern void rows_write_pieces(const Rows *rows, TakePiece take, void *context);
extern size_t rows_size(const Rows *rows);

/* Checks such bytes, and adds their rows to `rows`, or to new ones in the arena if that is NULL. */
extern Rows *rows_read(Rows *rows, Arena *arena, const Method *method, size_t memory_limit,
					   Wire *in);

/* The fitted model, or NULL if no row can be used. The rows do not change. */
extern Model *fit_rows(const Rows *rows);

extern void require_finite_weight(double total);

/* The counts of a summary alone, which say why there is no model. */
extern FitSummary rows_summary(const Rows *rows);

#endif
