/* The beta distribution as a transform of probabilities, however tiny they or their steps are. */
#ifndef POOL_MATH_BETA_INTERVAL_H
#define POOL_MATH_BETA_INTERVAL_H

#include "math/slice.h"

/* Of U ~ Beta(alpha, beta), where `at` holds u and 1 - u. At 0 or 1, the limit, maybe infinite. */
extern Wide beta_density(Tails at, double alpha, double beta);

/* The probabilities of U below, within and above (below, below + mass]. */
extern Slice beta_interval(Slice of, double alpha, double beta);

#endif
