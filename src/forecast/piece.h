/*
 * A stretch on which the CDF is linear: a bin, or with no share the gap between two atoms. Its
 * width may be more than a double holds.
 */
#ifndef POOL_FORECAST_PIECE_H
#define POOL_FORECAST_PIECE_H

#include "forecast/forecast.h"
#include "math/vector/simd.h"

/* The three probabilities sum to 1. */
typedef struct Piece
{
	double from;
	double to;
	double before;
	double share;
	double after;
} Piece;

/* How far x is along the way from one point to another, and the point that is so far along. */
extern double fraction_along(double x, double from, double to);
extern double point_along(double fraction, double from, double to);

/* The distance between two points. */
extern Wide span_of(double from, double to);

/* Sets the tails and the density at a point of the piece. */
extern void piece_split(Piece piece, double x, Split *split);

/* The same for a curve, at those of the points that are in the piece. */
extern void piece_read(Piece piece, const double *x, int count, Readings *out);

/* For a positive share. A level outside the piece gives its nearer end. */
extern double piece_quantile(Piece piece, Level level);

/* Given that the outcome is in the piece. */
extern Moments piece_moments(Piece piece);

/* The piece's part of the integral that defines the CRPS. */
extern double piece_crps(Piece piece, double y);

/* Moments of a mixture, added part by part, with no cancellation far from zero. Starts as zeros. */
typedef struct MomentSum
{
	long double share;
	long double mean;
	long double squares;
} MomentSum;

extern void moment_sum_add(MomentSum *sum, double share, Moments part);
extern Moments moment_sum_result(const MomentSum *sum);

/* Running sums of probabilities from either end, so that both tails keep their digits. */
typedef struct Cumulative
{
	int count;
	int first; /* the first and last entries with a positive probability */
	int last;
	double *before; /* the sum of the entries before i, for i from 0 to count */
	double *onward; /* the sum of the rest */
} Cumulative;

extern Cumulative *cumulative_create(const double *probs, int count);

/* The first entry with a positive probability at whose end the CDF has reached the level. */
extern int cumulative_find(const Cumulative *sums, Level level);

#endif
