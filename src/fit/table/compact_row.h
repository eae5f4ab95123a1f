/*
 * Most likelihoods read just four numbers from a forecast: the probabilities below,
 * at and above y, and the density there. A forecast of two bins or three points can have the same
 * four, and so take the place, in a sample, of one of a thousand bins or draws.
 */
#ifndef POOL_FIT_TABLE_COMPACT_ROW_H
#define POOL_FIT_TABLE_COMPACT_ROW_H

#include "fit/table/sample.h"
#include "fit/weight_fit.h"

/* A smaller row with the same likelihood under every model of the method; else the row itself. */
extern SourceRow compact_row(const SourceRow *row, const Method *method);

#endif
