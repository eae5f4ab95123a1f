/* Lists of atoms or breaks. */
#ifndef POOL_FORECAST_CURVE_BREAKS_H
#define POOL_FORECAST_CURVE_BREAKS_H

#include "base/scratch.h"

typedef struct Break
{
	double x;
	double mass;
} Break;

/* Start from {0}. */
typedef struct Breaks
{
	Break *at;
	int count;
	int capacity;
} Breaks;

/* Room for `more` at the end, which count as added. */
extern Break *breaks_extend(Breaks *list, Scratch *scratch, int more);

/* How many of the sorted points are at most x. */
static inline int
breaks_up_to(const Break *points, int count, double x)
{
	const Break *at = points;

	for (int left = count + 1; left > 1; left -= left / 2)
		at += at[left / 2 - 1].x <= x ? left / 2 : 0;
	return (int) (at - points);
}

/* Keeps those from `from` to `to`, in order, with the masses at one place added up. */
extern void breaks_tidy(Breaks *list, Scratch *scratch, double from, double to);

#endif
