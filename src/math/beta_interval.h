/* The beta distribution as a transform of probabilities, however tiny they or their steps are. */
#ifndef POOL_MATH_BETA_INTERVAL_H
#define POOL_MATH_BETA_INTERVAL_H

#include "math/slice.h"

/* P(U <= u) and P(U > u) for U ~ Beta(alpha, beta), where `at` holds u and 1 - u. */
extern Tails beta_transform(Tails at, double alpha, double beta);

/* The density there. At u = 0 or 1 it is the limit, which may be infinite. */
extern Wide beta_density(Tails at, double alpha, double beta);

/* The probabilities of U below, within and above (below, below + mass]. */
extern Slice beta_interval(Slice of, double alpha, double beta);

/* The mass alone, given the transforms of the interval's start and end. */
extern Wide beta_mass(Slice of, Tails start, Tails end, double alpha, double beta);

#endif
