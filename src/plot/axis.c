#include "plot/axis.h"

#include <float.h>
#include <stdlib.h>

#include "plot/numeral.h"
#include "plot/text.h"

/* The narrowest ranges, relative and absolute, in which ticks are still exact to a pixel. */
#define LEAST_RELATIVE_WIDTH 1e-13
#define LEAST_WIDTH 1e-305

/* In pixels. */
#define LEAST_GAP_ACROSS 48
#define LEAST_GAP_UP 28
#define LABEL_MARGIN 16

/* In lengths of the axis. */
#define FARTHEST_OUTSIDE 1000

/* The distance between ticks, digit * 10^exponent. Kept in decimal, so that labels are exact. */
typedef struct Step
{
	int digit; /* 1, 2 or 5 */
	int exponent;
} Step;

void
range_include(Range *range, double value)
{
	if (!isfinite(value))
		return;
	range->lower = fmin(range->lower, value);
	range->upper = fmax(range->upper, value);
}

double
range_at(Range range, double share)
{
	double half = range.lower / 2 + share * range_part(range, 0.5);

	return fmax(-DBL_MAX, fmin(DBL_MAX, 2 * half));
}

Range
range_drawable(Range range)
{
	double size = fmax(fabs(range.lower), fabs(range.upper));
	double margin = fmax(size * LEAST_RELATIVE_WIDTH, LEAST_WIDTH);

	if (range.lower > range.upper)
		return UNIT_RANGE;
	if (range.lower == range.upper)
		margin = size == 0 || (size >= 1 && size < 1e6) ? 1 : fmax(size / 10, margin);
	else if (range.upper - range.lower >= margin)
		return range;
	else if (range.lower == 0)
		return (Range){0, margin};
	return (Range){fmax(range.lower - margin, -DBL_MAX), fmin(range.upper + margin, DBL_MAX)};
}

static double
step_multiple(Step step, int64_t times)
{
	return strtod(format_text("%llde%d", (long long) times * step.digit, step.exponent), NULL);
}

static Step
next_step(Step step)
{
	if (step.digit == 5)
		return (Step){1, step.exponent + 1};
	return (Step){step.digit == 1 ? 2 : 5, step.exponent};
}

/* The least step that cuts the range into no more than `parts`. */
static Step
least_step(const Axis *axis, double parts)
{
	double least = fmax(range_part(axis->range, 1 / parts), axis->whole ? 1 : 0);
	Step step = {1, (int) floor(log10(least))};

	while (step_multiple(step, 1) < least * (1 - 1e-9))
		step = next_step(step);
	return step;
}

static void
set_ticks(Axis *axis, Step step)
{
	double size = step_multiple(step, 1);
	double largest = fmax(fabs(axis->range.lower), fabs(axis->range.upper));
	bool plain = numeral_is_plain((int) floor(log10(largest)));
	int64_t last = llround(axis->range.upper / size);

	axis->n_ticks = 0;
	for (int64_t i = llround(axis->range.lower / size); i <= last; i++)
	{
		double value = step_multiple(step, i);
		const char *label =
			(plain ? numeral_plain : numeral_scientific)(i * step.digit, step.exponent);

		if (value >= axis->range.lower && value <= axis->range.upper && axis->n_ticks < MAX_TICKS)
			axis->ticks[axis->n_ticks++] = (Tick){value, label};
	}
}

static void
grow_to_ticks(Range *range, Step step)
{
	double size = step_multiple(step, 1);

	range_include(range, step_multiple(step, (int64_t) floor(range->lower / size + 1e-9)));
	range_include(range, step_multiple(step, (int64_t) ceil(range->upper / size - 1e-9)));
}

static bool
labels_collide(const Axis *axis)
{
	return axis->n_ticks > 1 &&
		   axis_position(axis, axis->ticks[1].value) - axis_position(axis, axis->ticks[0].value) <
			   axis_widest_label(axis) + LABEL_MARGIN;
}

void
axis_lay_out(Axis *axis, double start, double end)
{
	bool vertical = end < start;
	double parts = fabs(end - start) / (vertical ? LEAST_GAP_UP : LEAST_GAP_ACROSS);
	Step step;

	axis->start = start;
	axis->end = end;
	axis->range = range_drawable(axis->range);
	step = least_step(axis, fmax(4, fmin(parts, MAX_TICKS - 3)));
	if (vertical)
		grow_to_ticks(&axis->range, step);
	set_ticks(axis, step);
	while (!vertical && labels_collide(axis))
	{
		step = next_step(step);
		set_ticks(axis, step);
	}
}

double
axis_position(const Axis *axis, double value)
{
	double share = (value / 2 - axis->range.lower / 2) / range_part(axis->range, 0.5);

	share = fmax(-FARTHEST_OUTSIDE, fmin(FARTHEST_OUTSIDE, share));
	return axis->start + share * (axis->end - axis->start);
}

double
axis_position_within(const Axis *axis, double value)
{
	return axis_position(axis, fmax(axis->range.lower, fmin(axis->range.upper, value)));
}

double
axis_widest_label(const Axis *axis)
{
	double widest = 0;

	for (int i = 0; i < axis->n_ticks; i++)
		widest = fmax(widest, text_width(axis->ticks[i].label, TICK_FONT));
	return widest;
}
