/*
 * An interval of a distribution, known by the three probabilities that it cuts out. Its mass is
 * carried beside the tails because their difference has no digits left when the mass is tiny.
 */
#ifndef POOL_MATH_SLICE_H
#define POOL_MATH_SLICE_H

#include "math/special.h"

/* The parts sum to 1. */
typedef struct Slice
{
	Wide below;
	Wide mass;
	Wide above;
} Slice;

static inline Tails
slice_start(Slice slice)
{
	return (Tails){slice.below, wide_add(slice.mass, slice.above)};
}

static inline Tails
slice_end(Slice slice)
{
	return (Tails){wide_add(slice.below, slice.mass), slice.above};
}

/* The smaller of the two tails that hold the whole interval: the size of a subtraction's terms. */
static inline Wide
enclosing_tail(Tails start, Tails end)
{
	return wide_less(end.below, start.above) ? end.below : start.above;
}

/* The mass by subtraction, in the tail where it loses least. */
static inline Wide
mass_between(Tails start, Tails end)
{
	return wide_less(end.below, start.above) ? wide_subtract(end.below, start.below)
											 : wide_subtract(start.above, end.above);
}

/* Whether that mass is so small a share of its tail that the density must be integrated instead. */
static inline bool
mass_is_narrow(Wide mass, Tails start, Tails end)
{
	return wide_less(wide_scale(mass, 32), enclosing_tail(start, end));
}

/* ln(1 + a) */
static inline Wide
wide_log1p(Wide a)
{
	double value = wide_value(a);

	if (value < DBL_EPSILON)
		return a;
	return wide_of(value < INFINITY ? log1p(value) : wide_log(a));
}

static inline double
log_odds(Tails at)
{
	return wide_log(wide_divide(at.below, at.above));
}

/* By how much the log odds rise over the interval. */
static inline Wide
log_odds_width(Slice of)
{
	return wide_add(wide_log1p(wide_divide(of.mass, of.below)),
					wide_log1p(wide_divide(of.mass, of.above)));
}

/* Gauss and Legendre's rule on [0, 1], exact to rounding for a density over a narrow interval. */
#define GAUSS_POINTS 5

static const double gauss_nodes[GAUSS_POINTS] = {
	0.046910077030668003601, 0.23076534494715845448, 0.5,
	0.76923465505284154552,  0.9530899229693319964,
};
static const double gauss_weights[GAUSS_POINTS] = {
	0.11846344252809454376, 0.23931433524968323402, 0.28444444444444444444,
	0.23931433524968323402, 0.11846344252809454376,
};

#endif
