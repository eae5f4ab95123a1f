/* The rows of the spread-adjusted pool. */
#ifndef POOL_METHODS_SLP_SLP_H
#define POOL_METHODS_SLP_SLP_H

#include "fit/weight_fit.h"

extern const RowForm normal_rows; /* |z|; ln stddev */
extern const RowForm spread_rows; /* zero; median; the forecast | y */

#endif
