/*
 * The choice of vector instructions, and functions of whole arrays.
 *
 * These give the same bits at every level, and whatever else is in the array: each lane does the
 * same additions, multiplications, divisions and roots in the same order, with none fused. glibc's
 * libmvec makes no such promise, and SLEEF, which does, has an erfc that is several times slower.
 */
#ifndef POOL_MATH_VECTOR_SIMD_H
#define POOL_MATH_VECTOR_SIMD_H

#include "math/vector/fraction.h"

typedef enum SimdLevel
{
	SIMD_PORTABLE,
	SIMD_AVX2, /* with FMA */
	SIMD_AVX512,
} SimdLevel;

#define SIMD_LEVELS 3

#if defined(__x86_64__) && defined(__GNUC__)
#define HAVE_X86_SIMD 1
#endif

/* The level in use. */
extern SimdLevel simd_level;

extern SimdLevel simd_best(void);
extern const char *simd_name(SimdLevel level);

/* The level must not be above simd_best(). */
extern void simd_choose(SimdLevel level);

#define MAX_READINGS 256

/* A distribution at some points. Each tail has its own digits, and is zero below about 1e-300. */
typedef struct Readings
{
	_Alignas(64) double below[MAX_READINGS]; /* P(Y <= x) */
	double above[MAX_READINGS];
	double density[MAX_READINGS];
} Readings;

/* At x, a stroke has the value `at` + (x - `from`) `slope`. */
typedef struct Stroke
{
	double start; /* of the points that it serves */
	double from;
	double at;
	double slope;
} Stroke;

/* The starts ascend. The first is NaN, as is that of one more stroke after the last. */
typedef struct Polyline
{
	int count;
	Stroke strokes[];
} Polyline;

#define PANEL_WIDTH 16

/* Arrays may have any alignment, and an input may be one of the outputs. */
typedef struct VectorFunctions
{
	/* Within 2 ulp, except that exp gives no subnormal numbers. */
	void (*exp)(double *out, const double *x, int count);
	void (*log)(double *out, const double *x, int count);

	/* Fastest for ascending points. The outputs need room for whole vectors. */
	void (*polyline)(double *values, double *slopes, const double *x, int count,
					 const Polyline *line);

	/* Whether every point is in [lower, upper). */
	bool (*all_within)(const double *x, int count, double lower, double upper);

	/* At the standard scores (x - mean) * rate. */
	void (*normal)(Readings *out, const double *x, int count, double mean, double rate);
	void (*logistic)(Readings *out, const double *x, int count, double mean, double rate);

	/* The reverse, for the standard normal and positive tails. */
	void (*normal_scores)(double *z, const Readings *at, int count);

	/* The standard exponential distribution, at t >= 0. */
	void (*exponential)(Readings *out, const double *t, int count);

	/* The "density" is that of ln x for the gamma, and of ln(x / y) for the beta; x + y = 1. */
	void (*gamma)(Readings *out, const double *x, int count, const Fraction *shape);
	void (*beta)(Readings *out, const double *x, const double *y, int count,
				 const Fraction *shapes);

	/* Adds a share of one distribution to another. */
	void (*mix)(Readings *sum, const Readings *part, int count, double share);

	/* For fits alone: their last bits depend on the level. */
	double (*dot)(const double *a, const double *b, int count);
	void (*add_multiple)(double *sum, const double *term, double factor, int count);

	/* Solves L X = B in place. Row i of L starts at i * pitch, and B has PANEL_WIDTH columns. */
	void (*solve_lower)(const double *lower, int pitch, int count, double *panel);

	/* The weighted sum of some columns, whose length is a multiple of 32. */
	void (*combine)(double *out, const double *columns, const double *weights, int n_columns,
					int length);
} VectorFunctions;

/* Those of the level in use. */
extern const VectorFunctions *vectors;

extern const VectorFunctions portable_functions;
extern const VectorFunctions avx2_functions;
extern const VectorFunctions avx512_functions;

#endif
