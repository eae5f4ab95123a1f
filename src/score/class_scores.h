/* Scores of forecasts whose points are classes, with no order or distance between them. */
#ifndef POOL_SCORE_CLASS_SCORES_H
#define POOL_SCORE_CLASS_SCORES_H

#include "forecast/forecast.h"

/* The sum of (P(Y = x) - 1{y = x})^2 over the forecast's atoms and y. A density is an error. */
extern double score_multiclass_brier(const Forecast *forecast, double y);

#endif
