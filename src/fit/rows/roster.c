#include "fit/rows/roster.h"

#include <string.h>

#include "fit/rows/block.h"

#define FIRST_CAPACITY 4

static void
grow(Roster *roster, Arena *arena)
{
	Roster old = *roster;
	int wanted = old.capacity == 0 ? FIRST_CAPACITY : 2 * old.capacity;

	roster->capacity = wanted < MAX_IDS ? wanted : MAX_IDS;
	roster->entries = allocate_in(arena, roster->capacity * sizeof(RosterEntry));
	roster->order = allocate_in(arena, roster->capacity * sizeof(int));
	for (int i = 0; i < old.capacity; i++)
	{
		roster->entries[i] = old.entries[i];
		roster->order[i] = old.order[i];
	}
	for (int i = old.capacity; i < roster->capacity; i++)
		roster->entries[i] = (RosterEntry){0};
	release(old.entries);
	release(old.order);
}

static int
add_name(Roster *roster, Arena *arena, const char *name, int place)
{
	size_t bytes = strlen(name) + 1;
	int id = 0;

	if (roster->count == roster->capacity)
		grow(roster, arena);
	while (roster->entries[id].name != NULL)
		id++;
	roster->entries[id] = (RosterEntry){allocate_copy_in(arena, name, bytes), 0};
	memmove(&roster->order[place + 1], &roster->order[place],
			(roster->count - place) * sizeof(int));
	roster->order[place] = id;
	roster->count++;
	roster->bytes += bytes;
	return id;
}

int
roster_id(Roster *roster, Arena *arena, const char *name, int guess)
{
	const char *guessed = guess < roster->capacity ? roster->entries[guess].name : NULL;
	int low = 0;
	int high = roster->count;

	if (guessed != NULL && strcmp(guessed, name) == 0)
		return guess;
	while (low < high)
	{
		int middle = (low + high) / 2;
		int order = strcmp(roster->entries[roster->order[middle]].name, name);

		if (order == 0)
			return roster->order[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return add_name(roster, arena, name, low);
}

void
roster_sweep(Roster *roster)
{
	int kept = 0;

	for (int place = 0; place < roster->count; place++)
	{
		RosterEntry *entry = &roster->entries[roster->order[place]];

		if (entry->uses > 0)
		{
			roster->order[kept++] = roster->order[place];
			continue;
		}
		roster->bytes -= strlen(entry->name) + 1;
		release(entry->name);
		entry->name = NULL;
	}
	roster->count = kept;
}

void
roster_release(Roster *roster)
{
	for (int place = 0; place < roster->count; place++)
		release(roster->entries[roster->order[place]].name);
	release(roster->entries);
	release(roster->order);
	*roster = (Roster){0};
}
