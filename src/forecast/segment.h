/* A stretch of a quantile forecast on which z, the normal quantile of the CDF, is linear in x. */
#ifndef POOL_FORECAST_SEGMENT_H
#define POOL_FORECAST_SEGMENT_H

#include "forecast/forecast.h"

/* Between two knots with different values; an outermost segment goes on beyond its knot. */
typedef struct Segment
{
	double x[2];
	double z[2];
	bool open[2]; /* by Tail */
} Segment;

extern double segment_score(const Segment *segment, double x);
extern double segment_point(const Segment *segment, double z);
extern Wide segment_density(const Segment *segment, double z);

/* Given that the outcome is in the segment. */
extern Moments segment_moments(const Segment *segment);

/* The segment's part of the integral that defines the CRPS. */
extern double segment_crps(const Segment *segment, double y);

#endif
