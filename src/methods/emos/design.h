/*
 * The predictors as the optimiser sees them: uncorrelated and of size 1, whatever their units. The
 * outcome becomes its standardized residual from least squares, so all variables start near zero.
 */
#ifndef POOL_METHODS_EMOS_DESIGN_H
#define POOL_METHODS_EMOS_DESIGN_H

#include "methods/emos/emos.h"

#define CHUNK_ROWS 128

/* A constant, the predictors, and for the location the outcome. */
#define MAX_COLUMNS (MAX_PREDICTORS + 2)

/* A number of each case, centred and scaled: (x * factor) - shift. */
typedef struct Scaled
{
	int place; /* in a case, counting doubles; the constant has none */
	double factor;
	double shift;
} Scaled;

typedef struct Basis
{
	int rank;      /* the constant and the predictors that depend on no earlier ones */
	int n_columns; /* those, and then any outcome */
	Scaled columns[MAX_COLUMNS];

	/* Row r holds the weights of the scaled columns 0 to r in the orthonormal column r. */
	double *transform;
} Basis;

typedef struct Design
{
	const EmosCases *cases;
	double weight_factor; /* makes the largest case weight about 1 */
	Basis bases[2];
	double unit;      /* of the standardized residuals, in the outcome's own */
	double precision; /* in that unit, the least scale that rounding cannot explain */
	bool is_exact;    /* least squares leave only rounding, and the unit stands in for it */
} Design;

/* From one case in `stride`. False if such a sample has a dependent predictor, or an exact fit. */
extern bool design_make(Design *design, const EmosCases *cases, int64_t stride);

static inline int
predictor_place(const EmosCases *cases, Equation equation, int predictor)
{
	return (int) (offsetof(EmosCase, predictors) / sizeof(double)) + predictor +
		   (equation == EQUATION_SCALE ? cases->counts[EQUATION_LOCATION] : 0);
}

static inline const double *
basis_row(const Basis *basis, int row)
{
	return basis->transform + row * basis->n_columns;
}

/* Some cases, one in `stride`. */
typedef struct Chunk
{
	const char *first;
	size_t step; /* in bytes */
	int count;   /* at most CHUNK_ROWS */
} Chunk;

/* The chunk at a position among the chunks; its count is zero after the last. */
extern Chunk chunk_at(const EmosCases *cases, int64_t stride, int64_t position);

static inline const EmosCase *
chunk_case(const Chunk *chunk, int row)
{
	return (const EmosCase *) (chunk->first + row * chunk->step);
}

/* Fills in columns of CHUNK_ROWS numbers; beyond the chunk's count they repeat its first case. */
extern void basis_fill(const Basis *basis, const Chunk *chunk, double *columns);

#endif
