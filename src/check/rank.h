/* The rank of an outcome among the draws of an ensemble, on the scale of the PIT. */
#ifndef POOL_CHECK_RANK_H
#define POOL_CHECK_RANK_H

#include "check/pit.h"

/* The forecast inside any wrappers that only move values and keep their order. */
extern const Forecast *forecast_as_given(const Forecast *forecast);

/* The number of draws, or 0 if the forecast is no ensemble. A pool's need not be whole. */
extern double ensemble_size(const Forecast *forecast);

/* Where this is not that size, the draws differ in weight and ranks are only nearly uniform. */
extern double count_draws(const Forecast *forecast);

/* With r of the draws below the outcome and t equal to it: [r, r + t + 1] / (draws + 1). */
extern Pit rank_among(Pit pit, double draws);

/* That for an ensemble, and the PIT for any other forecast. */
extern Pit rank_of(const Forecast *forecast, double y);

#endif
