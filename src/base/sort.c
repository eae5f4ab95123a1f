#include "base/sort.h"

#include <math.h>
#include <string.h>

#include "base/host.h"

/* Up to the size of a weather ensemble, insertion beats a sort that calls a comparator. */
#define INSERTION_UP_TO 64

typedef struct Sort
{
	size_t size;
	Comparator compare;
	char *spare;
	int64_t comparisons;
} Sort;

static bool
is_before(Sort *sort, const char *a, const char *b)
{
	check_interrupts_at(sort->comparisons++);
	return sort->compare(a, b) < 0;
}

/* With the left run set aside, the output can never overtake the right one. */
static void
merge(Sort *sort, char *out, const char *right, const char *end)
{
	const char *left = memcpy(sort->spare, out, right - out);
	const char *left_end = left + (right - out);

	for (; left < left_end && right < end; out += sort->size)
	{
		const char **next = is_before(sort, right, left) ? &right : &left;

		memcpy(out, *next, sort->size);
		*next += sort->size;
	}
	memcpy(out, left, left_end - left);
}

static void
sort_run(Sort *sort, char *items, size_t count)
{
	char *middle = items + count / 2 * sort->size;

	if (count < 2)
		return;
	sort_run(sort, items, count / 2);
	sort_run(sort, middle, count - count / 2);
	if (is_before(sort, middle, middle - sort->size))
		merge(sort, items, middle, items + count * sort->size);
}

void
merge_sort(void *items, size_t count, size_t size, Comparator compare)
{
	Sort sort = {size, compare};

	if (count < 2)
		return;
	sort.spare = allocate(count / 2 * size);
	sort_run(&sort, items, count);
	release(sort.spare);
}

typedef struct Pair
{
	double key;
	double value;
} Pair;

static int
compare_doubles(const void *a, const void *b)
{
	return compare_numbers(*(const double *) a, *(const double *) b);
}

static int
compare_pairs(const void *left, const void *right)
{
	const Pair *a = left;
	const Pair *b = right;

	return a->key != b->key ? compare_numbers(a->key, b->key) : compare_numbers(a->value, b->value);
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
		merge_sort(values, count, sizeof(double), compare_doubles);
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

int
place_among_names(const char *name, const char *const *names, int count)
{
	int low = 0;
	int high = count;

	while (low < high)
	{
		int middle = (low + high) / 2;

		if (strcmp(names[middle], name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int
find_name(const char *name, const char *const *names, int count)
{
	int place = place_among_names(name, names, count);

	return place < count && strcmp(names[place], name) == 0 ? place : -1;
}

double
median_of(double *values, int count)
{
	double low;
	double high;

	sort_numbers(values, count);
	low = values[(count - 1) / 2];
	high = values[count / 2];
	return low == high ? low : 0.5 * low + 0.5 * high;
}
