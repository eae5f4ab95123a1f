/*
 * The links of the generalized pool, G = h^-1(sum of w h(F)), in forms that keep their digits in
 * both tails. The linear link is the traditional pool, and none of these functions takes it.
 */
#ifndef POOL_FORECAST_LINK_H
#define POOL_FORECAST_LINK_H

#include "math/slice.h"
#include "forecast/dist.h"

/*
 * A probability p on a link's scale. The harmonic and geometric links are finite at p = 1, where
 * only the distance from h(1) has digits. A weighted sum starts from {0}.
 */
typedef struct Linked
{
	double z; /* probit and logit: h(p), infinite at 0 and 1 */
	Wide gap; /* harmonic: 1 / p - 1; geometric: -ln p; infinite at 0 */
} Linked;

/* Whether h is infinite at both 0 and 1, and so uses `z`. */
static inline bool
link_is_two_sided(Link link)
{
	return link == LINK_PROBIT || link == LINK_LOGIT;
}

extern Linked link_apply(Link link, Tails at);

/* The weight must be positive. Leaves z NaN where one term is of 0 and another of 1. */
static inline void
link_add(Linked *sum, double weight, Linked term)
{
	sum->z += weight * term.z;
	sum->gap = wide_add(sum->gap, wide_scale(term.gap, weight));
}

/* The error for that case, at the value x. */
extern _Noreturn void fail_link_undefined(Link link, double x);

extern Tails link_invert(Link link, Linked value);

/* |h'(p)|, given p on both scales. The pool's density is sum of w f |h'(F)|, over |h'(G)|. */
extern Wide link_steepness(Link link, Tails at, Linked value);

/* What the link adds to the derivatives of ln(f |h'(F)|): A f and A' f^2, with A = h'' / h'. */
extern void link_bend(Link link, Tails at, Linked value, Wide density, double *first,
					  double *second);

/* |h(below + mass) - h(below)|, given those two values; infinite if one of them is. */
extern Wide link_width(Link link, Slice of, Linked start, Linked end);

/* The reverse: the mass between two values that are `width` apart. */
extern Wide link_mass(Link link, Linked start, Linked end, Wide width);

#endif
