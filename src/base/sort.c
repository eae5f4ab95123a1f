#include "base/sort.h"

#include <math.h>

#include "base/host.h"
#include "base/merge_sort.h"

/* Up to the size of a weather ensemble, insertion beats a sort that calls a comparator. */
#define INSERTION_UP_TO 64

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

static void
insert_from(double *values, int sorted, int count)
{
	for (int i = sorted; i < count; i++)
	{
		double value = values[i];
		int at = i;

		for (; at > 0 && values[at - 1] > value; at--)
			values[at] = values[at - 1];
		values[at] = value;
	}
}

void
sort_numbers(double *values, int count)
{
	int run = 1;

	while (run < count && values[run - 1] <= values[run])
		run++;
	if (count <= INSERTION_UP_TO)
		insert_from(values, run, count);
	else if (run < count)
		merge_sort(values, count, sizeof(double), compare_numbers);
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
	merge_sort(pairs, count, sizeof(Pair), compare_pairs);
	for (int i = 0; i < count; i++)
	{
		keys[i] = pairs[i].key;
		values[i] = pairs[i].value;
	}
	release(pairs);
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
