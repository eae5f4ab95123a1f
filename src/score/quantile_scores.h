/* Scores that see a forecast through some of its quantiles. The outcome may be infinite. */
#ifndef POOL_SCORE_QUANTILE_SCORES_H
#define POOL_SCORE_QUANTILE_SCORES_H

#include "forecast/level_set.h"

/* They sum to the weighted interval score. */
typedef struct WisParts
{
	double dispersion;
	double overprediction;
	double underprediction;
} WisParts;

extern double score_pinball(const Forecast *forecast, double y, double level);

/* Twice the mean pinball loss. */
extern double score_wis(const Forecast *forecast, double y, LevelSet set);

/* The levels must be symmetric about 1/2. */
extern WisParts score_wis_parts(const Forecast *forecast, double y, LevelSet set);

extern bool interval_covers(const Forecast *forecast, double y, double coverage);

/* Winkler's score of that interval: its width, and a penalty for the distance of y outside it. */
extern double score_interval(const Forecast *forecast, double y, double coverage);

#endif
