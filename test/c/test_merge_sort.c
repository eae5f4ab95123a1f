#include "harness.h"

#include "base/sort.h"

typedef struct Item
{
	int key;
	int arrival;
} Item;

static int
by_key(const void *a, const void *b)
{
	return ((const Item *) a)->key - ((const Item *) b)->key;
}

/* Strictly increasing pairs that all come from the input are the input, sorted stably. */
static void
sorts_and_keeps_ties_in_order(void)
{
	for (int count = 0; count < 300; count++)
	{
		Item items[300];
		int keys[300];

		for (int i = 0; i < count; i++)
		{
			keys[i] = random_below(20);
			items[i] = (Item){keys[i], i};
		}
		merge_sort(items, count, sizeof(Item), by_key);
		for (const Item *item = items; item < items + count; item++)
		{
			CHECK(item->key == keys[item->arrival], "an item of %d is whole", count);
			CHECK(item == items || item[-1].key < item->key ||
					  (item[-1].key == item->key && item[-1].arrival < item->arrival),
				  "the order of %d", count);
		}
	}
}

void
run_tests(void)
{
	RUN(sorts_and_keeps_ties_in_order);
}
