#include "forecast/curve/breaks.h"

#include <math.h>
#include <string.h>

#include "base/sort.h"

#define FIRST_CAPACITY 200

/* A bucket of up to this many points is left to the final pass of insertion. */
#define SMALL_BUCKET 24

/* Points that crowd so unevenly that this many rounds leave large buckets are merged instead. */
#define MOST_ROUNDS 4

#define MOST_DIGIT_BITS 11

Break *
breaks_extend(Breaks *list, Scratch *scratch, int more)
{
	if (list->at == NULL || list->count + more > list->capacity)
	{
		const Break *old = list->at;

		list->capacity = (list->count + more) * (old == NULL ? 1 : 2) + FIRST_CAPACITY;
		list->at = scratch_take(scratch, list->capacity * sizeof(Break));
		if (old != NULL)
			memcpy(list->at, old, list->count * sizeof(Break));
	}
	list->count += more;
	return list->at + list->count - more;
}

static int
compare_places(const void *a, const void *b)
{
	return compare_numbers(((const Break *) a)->x, ((const Break *) b)->x);
}

/* Turns the counts of each digit into the places where its points start. */
static void
find_starts(int (*counts)[2], int n_digits)
{
	int starts[2] = {0, 0};

	for (int digit = 0; digit < n_digits; digit++)
		for (int place = 0; place < 2; place++)
		{
			int count = counts[digit][place];

			counts[digit][place] = starts[place];
			starts[place] += count;
		}
}

/*
 * Deals the points into `out` by equal buckets, of which there are so many that few are shared: a
 * radix sort on two digits. It has no branch to mispredict, and so is far faster than merging the
 * components' lists.
 */
static void
deal(Break *out, Break *points, int count, Scratch *scratch, int round)
{
	int bits = (36 - __builtin_clz(count)) / 2;
	double least[2] = {points[0].x, points[count - 1].x};
	double most[2] = {points[0].x, points[count - 1].x};
	int starts[1 << MOST_DIGIT_BITS][2];
	uint32_t mask;
	uint32_t *keys;
	int *order;
	double rate;

	for (int i = 0; i < count / 2; i++)
		for (int half = 0; half < 2; half++)
		{
			double x = points[2 * i + half].x;

			least[half] = x < least[half] ? x : least[half];
			most[half] = x > most[half] ? x : most[half];
		}
	least[0] = least[1] < least[0] ? least[1] : least[0];
	most[0] = most[1] > most[0] ? most[1] : most[0];
	bits = bits < MOST_DIGIT_BITS ? bits : MOST_DIGIT_BITS;
	mask = (1U << bits) - 1;
	rate = ((1 << 2 * bits) - 1) / (most[0] - least[0]);
	if (count <= SMALL_BUCKET || round == MOST_ROUNDS || !isnormal(rate))
	{
		memcpy(out, points, count * sizeof(Break));
		if (count > SMALL_BUCKET && least[0] < most[0])
			merge_sort(out, count, sizeof(Break), compare_places);
		return;
	}

	check_interrupts();
	keys = scratch_take(scratch, count * (sizeof(uint32_t) + sizeof(int)));
	order = (int *) (keys + count);
	memset(starts, 0, sizeof starts[0] << bits);
	for (int i = 0; i < count; i++)
	{
		uint32_t key = (int) ((points[i].x - least[0]) * rate);

		keys[i] = key;
		starts[key & mask][0]++;
		starts[key >> bits][1]++;
	}
	find_starts(starts, 1 << bits);
	for (int i = 0; i < count; i++)
		order[starts[keys[i] & mask][0]++] = i;
	for (int i = 0; i < count; i++)
		out[starts[keys[order[i]] >> bits][1]++] = points[order[i]];

	/* A large bucket is dealt again, on its own scale. */
	for (int start = 0; start + SMALL_BUCKET < count; start += SMALL_BUCKET)
	{
		int key = (int) ((out[start].x - least[0]) * rate);
		int end = start + SMALL_BUCKET;

		if ((int) ((out[end].x - least[0]) * rate) != key)
			continue;
		while (start > 0 && (int) ((out[start - 1].x - least[0]) * rate) == key)
			start--;
		while (end < count && (int) ((out[end].x - least[0]) * rate) == key)
			end++;
		memcpy(points + start, out + start, (end - start) * sizeof(Break));
		deal(out + start, points + start, end - start, scratch, round + 1);
		start = end - SMALL_BUCKET;
	}
}

static void
sort_breaks(Breaks *list, Scratch *scratch)
{
	Break *dealt = scratch_take(scratch, list->count * sizeof(Break));
	double largest = -INFINITY;

	deal(dealt, list->at, list->count, scratch, 0);
	list->at = dealt;
	list->capacity = list->count;
	for (int i = 0; i < list->count; i++)
	{
		Break point = dealt[i];
		int at = i;

		if (point.x >= largest)
		{
			largest = point.x;
			continue;
		}
		for (; at > 0 && dealt[at - 1].x > point.x; at--)
			dealt[at] = dealt[at - 1];
		dealt[at] = point;
	}
}

void
breaks_tidy(Breaks *list, Scratch *scratch, double from, double to)
{
	Break *points = list->at;
	int count = list->count;
	int kept = 0;

	if (from > -INFINITY || to < INFINITY)
	{
		count = 0;
		for (int i = 0; i < list->count; i++)
		{
			Break point = points[i];

			points[count] = point;
			count += (point.x >= from) & (point.x <= to);
		}
	}
	list->count = count;
	while (kept + 1 < count && points[kept].x <= points[kept + 1].x)
		kept++;
	if (kept + 1 < count)
		sort_breaks(list, scratch);

	points = list->at;
	for (kept = 0; kept + 1 < count && points[kept].x < points[kept + 1].x;)
		kept++;
	for (int i = kept + 1; i < count; i++)
	{
		if (points[i].x == points[kept].x)
			points[kept].mass += points[i].mass;
		else
			points[++kept] = points[i];
	}
	list->count = count > 0 ? kept + 1 : 0;
}
