/* From a row's forecasts and outcome to the few numbers that a likelihood needs. */
#ifndef POOL_FIT_ROWS_REDUCE_H
#define POOL_FIT_ROWS_REDUCE_H

#include "fit/options.h"
#include "forecast/forecast.h"
#include "fit/rows/block.h"

/* scaled likelihood | offset */
extern const RowForm linear_rows;

/* score | their median. DBL_MAX stands for infinity. It is for a track record, and no likelihood.
 */
extern const RowForm score_rows;

/* Scores of zero unless the options weigh by them. */
extern void reduce_to_scores(const FitOptions *options, const Dist *const *present, double y,
							 Reduced *row);

/* The linear pool's row. */
extern bool reduce_linearly(Link link, const Dist *const *present, double y, Reduced *row);

/* Returns the logarithm of the scale, which is zero if all are zero, and infinite if one is. */
extern double scale_numbers(const Wide *numbers, int count, double *scaled);

/* Fast paths for rows in which all components are normal. They return false for any other. */
extern bool standardize_normals(const Dist *const *present, int count, double y, double *z,
								double *log_stddevs);

/* Sets the scaled densities, and in a second plane, if there is one, F or -(1 - F). */
extern bool reduce_near_normals(const RowForm *form, const Dist *const *present, double y,
								Reduced *row);

typedef struct RowSplits
{
	double y;
	const Split *of; /* each component */
	Wide *work;      /* room for as many */
	bool has_mass;
} RowSplits;

/* Makes another form of a linear row. False if the row is impossible. */
typedef bool (*FinishRow)(Link link, const RowSplits *splits, Reduced *row);

/* For any forecasts. `finish` may be NULL, and the tails are then not computed. */
extern bool reduce_by_splits(Link link, const Dist *const *present, double y, FinishRow finish,
							 Reduced *row);

/* The forecast, or a copy with no names at any depth. */
extern const Dist *without_labels(const Dist *forecast);

#endif
