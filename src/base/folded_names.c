#include "base/folded_names.h"

#include <string.h>

#include "base/sort.h"

static char *
key_of(const char *name)
{
	return host.fold_name != NULL ? host.fold_name(name) : allocate_copy(name, strlen(name) + 1);
}

static int
compare_items(const void *left, const void *right)
{
	const FoldedName *a = left;
	const FoldedName *b = right;
	int order = strcmp(a->key, b->key);

	return order != 0 ? order : a->position - b->position;
}

FoldedNames *
folded_names_create(const char *const *names, int count)
{
	FoldedNames *folded = allocate(sizeof(FoldedNames) + count * sizeof(FoldedName));

	folded->count = count;
	for (int i = 0; i < count; i++)
	{
		check_interrupts();
		folded->items[i] = (FoldedName){key_of(names[i]), i};
	}
	merge_sort(folded->items, count, sizeof(FoldedName), compare_items);
	return folded;
}

void
folded_names_release(FoldedNames *folded)
{
	for (int i = 0; i < folded->count; i++)
		release(folded->items[i].key);
	release(folded);
}

int
folded_names_find(const FoldedNames *folded, const char *name)
{
	char *key = key_of(name);
	int low = 0;
	bool found;

	for (int high = folded->count; low < high;)
	{
		int middle = low + (high - low) / 2;

		if (strcmp(folded->items[middle].key, key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	found = low < folded->count && strcmp(folded->items[low].key, key) == 0;
	release(key);
	return found ? folded->items[low].position : -1;
}
