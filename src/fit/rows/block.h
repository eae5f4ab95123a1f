/*
 * A run of reduced rows of one kind, stored by columns for the vector kernels. It has columns only
 * for the components that its rows have, so a panel whose forecasters come and go stays small.
 */
#ifndef POOL_FIT_ROWS_BLOCK_H
#define POOL_FIT_ROWS_BLOCK_H

#include <math.h>
#include <string.h>

#include "forecast/dist.h"
#include "fit/rows/bulk_memory.h"

/* Capacities are multiples of the widest vector. */
#define BLOCK_LANES 8

/* An odd number of cache lines, so that the numbers of one row fall into different cache sets. */
#define BLOCK_ROWS 248

#define MAX_PLANES 3

/* A full list of names has room for the names of one more row, which may yet be left out. */
#define MAX_IDS (2 * MAX_COMPONENTS)

#define MAX_ROW_FORMS 4 /* of one method */

struct Batch;

/*
 * What a row keeps for each component (its cell), and once (after its case weight), which a form's
 * comment lists as "cell | row". A "scaled" number has been divided by a factor common to the row,
 * whose logarithm is the matching offset.
 */
typedef struct RowForm
{
	int cell_planes;
	int row_planes; /* with the case weight */

	/* Adds to the batch's sums, and returns how many means it leaves to the chain rule. */
	int (*score)(struct Batch *batch);

	/* A part of the score that no parameter changes: the row's first number, or from its two. */
	bool has_offset;
	double (*offset_from)(double first, double second);

	bool linked;          /* it is for any link but the linear */
	bool holds_forecasts; /* in the third plane of its cells, which rows_add fills in */
	bool opens_forecasts; /* and evaluates them */
} RowForm;

/* The first number in the cell of an absent component. In any other it is not negative. */
#define ABSENT (-1.0)

/* A row on its way into a block: the cells of the components that are present. */
typedef struct Reduced
{
	const RowForm *form;
	int count;
	int ids[MAX_COMPONENTS];
	double row[MAX_PLANES];
	double cells[MAX_PLANES][MAX_COMPONENTS];
} Reduced;

typedef struct Column
{
	int id;      /* the component's id among the names, or its position if it has no name */
	int present; /* in how many of the rows */
} Column;

typedef struct RowBlock
{
	struct RowBlock *next;
	const RowForm *form;
	int capacity;
	int first; /* the rows before this one have left the window */
	int end;
	int width;
	bool in_bulk; /* its numbers are, and it can no longer change */
	Column *columns;
	double *numbers; /* the row's planes, then each column's */
} RowBlock;

static inline double *
block_row_plane(const RowBlock *block, int plane)
{
	return block->numbers + plane * block->capacity;
}

/* The column's first plane. The next is `capacity` further on. */
static inline double *
block_column(const RowBlock *block, int column)
{
	return block_row_plane(block, block->form->row_planes + column * block->form->cell_planes);
}

/* Of a cell that holds one, given its first number. */
static inline Dist *
cell_forecast(const double *cell, int capacity)
{
	void *address;

	memcpy(&address, cell + 2 * capacity, sizeof address);
	return address;
}

static inline void
store_forecast(double *number, const Dist *forecast)
{
	const void *address = forecast;

	*number = 0;
	memcpy(number, &address, sizeof address);
}

static inline int
round_up_to_lanes(int count)
{
	return (count + BLOCK_LANES - 1) / BLOCK_LANES * BLOCK_LANES;
}

/* Its rows and columns are for the caller to fill in. */
extern RowBlock *block_create(Arena *arena, const RowForm *form, int capacity, int width);

/* Forecasts in its cells are the caller's to release. */
extern void block_release(RowBlock *block);

extern size_t block_bytes(const RowBlock *block);

/* Whether it is wide, and most of its cells are absent. */
extern bool block_is_sparse(const RowBlock *block);

extern void block_move_to_bulk(RowBlock *block, BulkMemory *bulk, Arena *arena);

/* Doubles the capacity, up to BLOCK_ROWS. */
extern void block_grow(RowBlock *block, Arena *arena);

/* Adds a row to a block with room for it, and new columns at the end where it needs them. */
extern void block_append(RowBlock *block, const Reduced *row);

/* The last column takes its place. */
extern void block_remove_column(RowBlock *block, int column);

/* Fills the vectors at either end with harmless rows of weight zero. */
extern void block_pad(const RowBlock *block);

/*
 * The sum of the case weights times `unit`, and the weighted sum of the offsets of the likelihoods:
 * a part of the log score that no parameter changes.
 */
extern void block_totals(const RowBlock *block, double unit, double *weight, double *constant);

#endif
