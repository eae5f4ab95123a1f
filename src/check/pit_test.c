/*
 * The empirical CDF of the PIT jumps at a single value and rises linearly across a point mass. An
 * entry is a place where it jumps, if its value is zero, or else where its slope changes by that.
 */
#include "check/pit_test.h"

#include "check/kolmogorov.h"
#include "math/sum.h"

/* A narrower rise counts as a jump, which moves the statistic by less and keeps slopes summable. */
#define LEAST_WIDTH 1e-14

void
pit_test_add(Entries *entries, Pit pit)
{
	double width = pit.to - pit.from;

	if (width < LEAST_WIDTH)
	{
		entries_add(entries, pit.from, 0);
		return;
	}
	entries_add(entries, pit.from, 1 / width);
	entries_add(entries, pit.to, -1 / width);
}

/* The gap between two piecewise linear functions is widest at a corner or beside a jump. */
static double
widest_gap(const Entry *sorted, int count, int n)
{
	Sum cases = {0};
	Sum slope = {0};
	double widest = 0;

	for (int i = 0; i < count; i++)
	{
		double x = sorted[i].key;

		if (i > 0)
			sum_add(&cases, slope.value * (x - sorted[i - 1].key));
		widest = fmax(widest, x - cases.value / n);
		sum_add(&cases, sorted[i].value == 0);
		sum_add(&slope, sorted[i].value);
		widest = fmax(widest, cases.value / n - x);
		check_interrupts_at(i);
	}
	return fmin(widest, 1);
}

UniformityTest
pit_test_result(const Entries *entries)
{
	UniformityTest test = {0};

	for (int i = 0; i < entries->count; i++)
		test.n += entries->items[i].value >= 0;
	test.statistic = widest_gap(entries_sorted(entries), entries->count, test.n);
	test.p_value = kolmogorov_p_value(test.n, test.statistic);
	return test;
}
