/* An axis: a range of values, its place on the page, and round ticks whose labels fit. */
#ifndef POOL_PLOT_AXIS_H
#define POOL_PLOT_AXIS_H

#include <math.h>

#include "base/host.h"

#define MAX_TICKS 12
#define TICK_FONT 12

typedef struct Range
{
	double lower;
	double upper;
} Range;

#define EMPTY_RANGE ((Range){INFINITY, -INFINITY})
#define UNIT_RANGE ((Range){0, 1})

/* Passes over a value that is not finite. */
extern void range_include(Range *range, double value);

/* A share of the width, which is finite for a share up to 1/2 even if the width is not. */
static inline double
range_part(Range range, double share)
{
	return range.upper * share - range.lower * share;
}

/* The value `share` of the way from lower to upper; beyond them, at most the largest double. */
extern double range_at(Range range, double share);

/* The range itself; or a wider one if it is empty, or too narrow for doubles to resolve. */
extern Range range_drawable(Range range);

typedef struct Tick
{
	double value;
	const char *label;
} Tick;

typedef struct Axis
{
	const char *title;
	Range range;
	bool whole;   /* only whole numbers get ticks */
	double start; /* where range.lower is, in pixels */
	double end;
	int n_ticks;
	Tick ticks[MAX_TICKS];
} Axis;

/*
 * Places the axis, makes its range drawable and chooses its ticks. A vertical axis, whose end is
 * less than its start, grows to end on ticks.
 */
extern void axis_lay_out(Axis *axis, double start, double end);

/* In pixels. Values outside the range lie outside the axis, but not absurdly far. */
extern double axis_position(const Axis *axis, double value);

/* The same, for values that stop at the ends. */
extern double axis_position_within(const Axis *axis, double value);

extern double axis_widest_label(const Axis *axis);

#endif
