/* The inside of Rows: for each form of row, a queue of blocks. */
#ifndef POOL_FIT_ROWS_ROWS_H
#define POOL_FIT_ROWS_ROWS_H

#include "fit/weight_fit.h"
#include "fit/rows/block.h"
#include "fit/rows/component_names.h"

/* The value of Rows.length where components have names. */
#define BY_NAME (-1)

/* Beside the forms of row, in a window's log. */
#define FATE_SKIPPED MAX_ROW_FORMS
#define FATE_IMPOSSIBLE (MAX_ROW_FORMS + 1)

/*
 * After the chains of the method's likelihood come those that a track record needs: every row's
 * scores, and for the hedged weights of a pool with shapes, the linear pool's likelihood. A fate
 * has a bit for each of these that the row has joined.
 */
#define CHAIN_SCORES MAX_ROW_FORMS
#define CHAIN_LINEAR (MAX_ROW_FORMS + 1)
#define CHAIN_COUNT (MAX_ROW_FORMS + 2)

typedef struct Chain
{
	RowBlock *head;
	RowBlock *tail;
} Chain;

typedef struct Start
{
	int n;
	double *x; /* or NULL */
} Start;

/* What only a window needs. */
typedef struct FrameLog
{
	uint8_t *fates; /* of the rows from `first` to `end`, oldest first */
	size_t first;
	size_t end;
	size_t capacity;
	int joined; /* the bits of the row that is arriving */

	/* Starts for the next fit. They affect its cost, not its result. */
	Start linear;
	Start answer;
	int64_t turnover; /* rows that have come or gone since a fit began from the beginning */
} FrameLog;

struct Rows
{
	Arena *arena;
	int length; /* of the arrays, or BY_NAME; zero while every row has been skipped */
	FitOptions options;
	int64_t n_used;
	int64_t n_skipped;
	int64_t n_impossible;
	size_t bytes;
	size_t memory_limit;
	ComponentNames names;
	Chain chains[CHAIN_COUNT];
	BulkMemory bulk;
	FrameLog *frame_log;
};

static inline const WeightFit *
rows_fit(const Rows *rows)
{
	return rows->options.method->fit;
}

/* The place of a form among the method's, and so of its chain. */
static inline int
rows_chain_of(const Rows *rows, const RowForm *form)
{
	int place = 0;

	while (rows_fit(rows)->row_forms[place] != form)
		place++;
	return place;
}

/* NULL if these rows have no such chain. */
extern const RowForm *rows_form_of(const Rows *rows, int chain);

extern int64_t chain_length(const Chain *chain);

extern bool opens_without_memory(const Dist *dist);

/* The rest of this header is for those that add rows. */

/* An error unless arrays of this length, or BY_NAME, may join the rows. */
extern void rows_require_length(Rows *rows, int length);

/* An error if the options fix weights by name, and none for this one. */
extern double rows_fixed_weight(const Rows *rows, int position, const char *name);

/*
 * A pool drops a component of weight zero, with its point masses, unless it has no other. Returns
 * whether any was dropped. `present` may be NULL.
 */
extern bool rows_drop_weightless(const Rows *rows, const Dist **present, Reduced *row);

/* Takes over a filled block, for the chain at this place. */
extern void rows_adopt(Rows *rows, int place, RowBlock *block);

/* A copy for a cell to hold. */
extern const Dist *rows_keep_forecast(Rows *rows, const RowForm *form, const Dist *forecast);

/* For those two chains, before the row is appended or left out. */
extern void rows_append_aside(Rows *rows, int chain, const Reduced *row);
extern void rows_append(Rows *rows, const Reduced *row);
extern void rows_leave_out(Rows *rows);

#endif
