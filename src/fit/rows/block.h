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

/*
 * What a row keeps for each component (its cell), and once (after its case weight). A "scaled"
 * number has been divided by a factor common to the row, whose logarithm is the matching offset.
 */
typedef enum RowKind
{
	ROW_LINEAR,       /* scaled likelihood | offset */
	ROW_BETA,         /* scaled density; F, or -(1 - F) where that is smaller | offset */
	ROW_BETA_FAR,     /* scaled density; scaled tail | offset; the tail's, negated for the upper */
	ROW_BETA_MASS,    /* scaled mass, below, above | the last two offsets, less that of the mass */
	ROW_NORMAL,       /* |z|; ln stddev */
	ROW_SPREAD,       /* zero; median; the forecast's address | y */
	ROW_LINK_DENSITY, /* zero; position; ln(f |h'(F)|) */
	ROW_LINK_MASS,    /* zero; position; ln of the step's width on the link's scale */
	ROW_LINK_OPEN,    /* OpenEnds; position of the finite end | the row's OpenEnds */
} RowKind;

#define ROW_KINDS 9

/* The ends of a point mass at which the link is infinite. */
typedef enum OpenEnds
{
	OPEN_BELOW = 1,
	OPEN_ABOVE = 2,
} OpenEnds;

/* The first number in the cell of an absent component. In any other it is not negative. */
#define ABSENT (-1.0)

typedef struct RowShape
{
	int cell_planes;
	int row_planes; /* with the case weight */
} RowShape;

extern const RowShape row_shapes[ROW_KINDS];

/* A row on its way into a block: the cells of the components that are present. */
typedef struct Reduced
{
	RowKind kind;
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
	RowKind kind;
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
	const RowShape *shape = &row_shapes[block->kind];

	return block_row_plane(block, shape->row_planes + column * shape->cell_planes);
}

/* Of a ROW_SPREAD cell, given its first number. */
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
extern RowBlock *block_create(Arena *arena, RowKind kind, int capacity, int width);

/* Forecasts in its cells are the caller's to release. */
extern void block_release(RowBlock *block);

extern size_t block_bytes(const RowBlock *block);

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

/* Of a ROW_BETA_MASS's three parts, one is large for some component, and has an offset of zero. */
static inline double
mass_offset(double below_less_mass, double above_less_mass)
{
	return -fmax(0, fmax(below_less_mass, above_less_mass));
}

#endif
