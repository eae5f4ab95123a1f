/*
 * The incomplete gamma and beta functions and their inverses, for any positive finite shapes and
 * however far into a tail.
 */
#ifndef POOL_MATH_INCOMPLETE_H
#define POOL_MATH_INCOMPLETE_H

#include "math/special.h"

/* z^a exp(-z) / Gamma(a): the density of ln z. */
extern Wide gamma_term(Logged z, double a);
extern Tails gamma_tails(Logged z, double a);

/* The z with these tails, both positive. */
extern Logged gamma_inverse(Tails level, double a);

/* x^a y^b / B(a, b): the density of ln(x / y). */
extern Wide beta_term(Shares at, double a, double b);
extern Tails beta_tails(Shares at, double a, double b);

/* The x and y with these tails, both positive. */
extern Shares beta_inverse(Tails level, double a, double b);

/* x and y = 1 - x, from two tails. */
static inline Shares
shares_of_tails(Tails tails)
{
	return (Shares){{wide_value(tails.below), wide_log_share(tails.below, tails.above)},
					{wide_value(tails.above), wide_log_share(tails.above, tails.below)}};
}

#endif
