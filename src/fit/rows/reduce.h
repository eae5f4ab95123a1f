/* From a row's forecasts and outcome to the few numbers that a likelihood needs. */
#ifndef POOL_FIT_ROWS_REDUCE_H
#define POOL_FIT_ROWS_REDUCE_H

#include "forecast/forecast.h"
#include "model/model.h"
#include "fit/rows/block.h"

/*
 * Sets the kind, the cells and the offsets from row->count unlabelled forecasts; a ROW_SPREAD's
 * addresses are left to the caller. False if the row is impossible.
 */
extern bool reduce_row(Method method, Link link, const Dist *const *present, double y,
					   Reduced *row);

/* The forecast, or a copy with no names at any depth. */
extern const Dist *without_labels(const Dist *forecast);

/* For any link but the linear. */
extern bool reduce_linked(Link link, const Split *splits, bool has_mass, double y, Reduced *row);

#endif
