#include "core/sort.h"

#include <math.h>
#include <stdlib.h>

#include "core/host.h"

typedef struct Pair
{
	double key;
	double value;
} Pair;

static int
order(double a, double b)
{
	return (a > b) - (a < b);
}

static int
compare_numbers(const void *a, const void *b)
{
	return order(*(const double *) a, *(const double *) b);
}

static int
compare_pairs(const void *left, const void *right)
{
	const Pair *a = left;
	const Pair *b = right;

	return a->key != b->key ? order(a->key, b->key) : order(a->value, b->value);
}

/* qsort holds memory of its own, so interrupts wait for it: a fifth of a second at the limit. */
void
sort_numbers(double *values, int count)
{
	int run = 1;

	while (run < count && values[run - 1] <= values[run])
		run++;
	if (run >= count)
		return;
	qsort(values, count, sizeof(double), compare_numbers);
	check_interrupts();
}

void
sort_pairs(double *keys, double *values, int count)
{
	int run = 1;
	Pair *pairs;

	while (run < count && keys[run - 1] < keys[run])
		run++;
	if (run >= count)
		return;

	pairs = allocate(count * sizeof(Pair));
	for (int i = 0; i < count; i++)
		pairs[i] = (Pair){keys[i], values[i]};
	qsort(pairs, count, sizeof(Pair), compare_pairs);
	for (int i = 0; i < count; i++)
	{
		keys[i] = pairs[i].key;
		values[i] = pairs[i].value;
	}
	release(pairs);
	check_interrupts();
}

int
count_at_most(const double *sorted, int count, double x)
{
	int low = 0;
	int high = count;

	while (low < high)
	{
		int middle = low + (high - low) / 2;

		if (sorted[middle] <= x)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int
count_below(const double *sorted, int count, double x)
{
	return x == -INFINITY ? 0 : count_at_most(sorted, count, nextafter(x, -INFINITY));
}
