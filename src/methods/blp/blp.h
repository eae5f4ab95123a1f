/* The rows of the beta-transformed pool. */
#ifndef POOL_METHODS_BLP_BLP_H
#define POOL_METHODS_BLP_BLP_H

#include "fit/weight_fit.h"

/* scaled density; F, or -(1 - F) where that is smaller | offset */
extern const RowForm beta_rows;

/* scaled density; scaled tail | offset; the tail's, negated for the upper */
extern const RowForm far_beta_rows;

/* scaled mass, below, above | the last two offsets, less that of the mass */
extern const RowForm beta_mass_rows;

#endif
