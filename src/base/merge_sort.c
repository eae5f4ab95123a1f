#include "base/merge_sort.h"

#include <string.h>

#include "base/host.h"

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
