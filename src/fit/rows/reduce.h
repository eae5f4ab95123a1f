/* From a row's forecasts and outcome to the few numbers that a likelihood needs. */
#ifndef POOL_FIT_ROWS_REDUCE_H
#define POOL_FIT_ROWS_REDUCE_H

#include "dist/forecast.h"
#include "fit/model.h"
#include "fit/rows/block.h"

/* Where the largest of a row's numbers is within this factor of 1, they are not scaled. */
#define UNSCALED_RANGE 1e30

/*
 * Sets the kind, the cells and the offsets from row->count unlabelled forecasts; a ROW_SPREAD's
 * addresses are left to the caller. False if the row is impossible.
 */
extern bool reduce_row(Method method, Link link, const Dist *const *present, double y,
					   Reduced *row);

/* The forecast, or a copy with no names at any depth. */
extern const Dist *without_labels(const Dist *forecast);

/* An error unless the SLP's likelihood for this forecast is continuous in c. */
extern void require_smooth(const Forecast *forecast);

/* Returns the logarithm of the scale, which is zero if all are zero, and infinite if one is. */
extern double scale_numbers(const Wide *numbers, int count, double *scaled);

/* For any link but the linear. `work` is room for a Wide for each component. */
extern bool reduce_linked(Link link, const Split *splits, bool has_mass, double y, Wide *work,
						  Reduced *row);

#endif
