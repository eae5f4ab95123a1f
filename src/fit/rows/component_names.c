#include "fit/rows/component_names.h"

#include <string.h>

#include "fit/rows/block.h"

#define FIRST_CAPACITY 4

static void
grow(ComponentNames *known, Arena *arena)
{
	ComponentNames old = *known;
	int wanted = old.capacity == 0 ? FIRST_CAPACITY : 2 * old.capacity;

	known->capacity = wanted < MAX_IDS ? wanted : MAX_IDS;
	known->entries = allocate_in(arena, known->capacity * sizeof(ComponentName));
	known->order = allocate_in(arena, known->capacity * sizeof(int));
	for (int i = 0; i < old.capacity; i++)
	{
		known->entries[i] = old.entries[i];
		known->order[i] = old.order[i];
	}
	for (int i = old.capacity; i < known->capacity; i++)
		known->entries[i] = (ComponentName){0};
	release(old.entries);
	release(old.order);
}

static int
add_name(ComponentNames *known, Arena *arena, const char *name, int place)
{
	size_t bytes = strlen(name) + 1;
	int id = 0;

	if (known->count == known->capacity)
		grow(known, arena);
	while (known->entries[id].name != NULL)
		id++;
	known->entries[id] = (ComponentName){allocate_copy_in(arena, name, bytes), 0};
	memmove(&known->order[place + 1], &known->order[place], (known->count - place) * sizeof(int));
	known->order[place] = id;
	known->count++;
	known->bytes += bytes;
	return id;
}

int
component_names_id(ComponentNames *known, Arena *arena, const char *name, int guess)
{
	const char *guessed = guess < known->capacity ? known->entries[guess].name : NULL;
	int low = 0;
	int high = known->count;

	if (guessed != NULL && strcmp(guessed, name) == 0)
		return guess;
	while (low < high)
	{
		int middle = (low + high) / 2;
		int order = strcmp(known->entries[known->order[middle]].name, name);

		if (order == 0)
			return known->order[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return add_name(known, arena, name, low);
}

void
component_names_sweep(ComponentNames *known)
{
	int kept = 0;

	for (int place = 0; place < known->count; place++)
	{
		ComponentName *entry = &known->entries[known->order[place]];

		if (entry->uses > 0)
		{
			known->order[kept++] = known->order[place];
			continue;
		}
		known->bytes -= strlen(entry->name) + 1;
		release(entry->name);
		entry->name = NULL;
	}
	known->count = kept;
}

void
component_names_release(ComponentNames *known)
{
	for (int place = 0; place < known->count; place++)
		release(known->entries[known->order[place]].name);
	release(known->entries);
	release(known->order);
	*known = (ComponentNames){0};
}
