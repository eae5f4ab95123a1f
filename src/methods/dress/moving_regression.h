/*
 * A regression on the points of a moving frame. Subtracting a point that leaves would keep its
 * rounding error for ever, and after an outlier nothing else; so here points are only ever added.
 */
#ifndef POOL_METHODS_DRESS_MOVING_REGRESSION_H
#define POOL_METHODS_DRESS_MOVING_REGRESSION_H

#include "base/queue.h"
#include "methods/dress/regression.h"

/*
 * The frame is an old part and a new one. Each old point holds the regression from itself to the
 * end of its part. When they have all left, one backward pass makes the new part the old, so a
 * point is added twice in all.
 */
typedef struct MovingRegression
{
	Queue points; /* of Regression; a new point's holds that point alone */
	int64_t n_old;
	Regression new_part;
} MovingRegression;

extern MovingRegression moving_regression_make(Arena *arena, size_t memory_limit);
extern void moving_regression_add(MovingRegression *moving, double x, double y);
extern void moving_regression_drop_oldest(MovingRegression *moving);
extern Regression moving_regression_total(const MovingRegression *moving);

#endif
