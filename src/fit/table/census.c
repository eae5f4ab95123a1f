#include "fit/table/census.h"

#include <string.h>

#include "core/require.h"

/* Lists grow an item at a time, as there are at most MAX_COMPONENTS. */
static void *
insert_item(void *items, Arena *arena, int count, size_t item_bytes, int place)
{
	size_t bytes = (count + 1) * item_bytes;
	char *grown = count > 0 ? reallocate(items, bytes) : allocate_in(arena, bytes);

	memmove(grown + (place + 1) * item_bytes, grown + place * item_bytes,
			(count - place) * item_bytes);
	return grown;
}

static void
insert_component(Census *census, Arena *arena, int place, const char *name)
{
	require_at_most("components", census->count + 1, MAX_COMPONENTS);
	census->appearances =
		insert_item(census->appearances, arena, census->count, sizeof(double), place);
	census->appearances[place] = 0;
	if (name != NULL)
	{
		census->names = insert_item(census->names, arena, census->count, sizeof(char *), place);
		census->names[place] = allocate_copy_in(arena, name, strlen(name) + 1);
	}
	census->count++;
}

static int
place_of_name(Census *census, Arena *arena, const char *name)
{
	int place = place_among_names(name, census->names, census->count);

	if (place == census->count || strcmp(census->names[place], name) != 0)
		insert_component(census, arena, place, name);
	return place;
}

void
census_add(Census *census, Arena *arena, int position, const char *name, double appearances)
{
	int place = name != NULL ? place_of_name(census, arena, name) : position;

	census->appearances[place] += appearances;
}

void
census_set_length(Census *census, Arena *arena, int length)
{
	if (length != 0)
		census->length = length;
	while (census->count < length)
		insert_component(census, arena, census->count, NULL);
}

void
census_add_rows(Census *census, Arena *arena, const Rows *rows)
{
	census_set_length(census, arena, rows->length);
	for (int kind = 0; kind < ROW_KINDS; kind++)
		for (const RowBlock *block = rows->chains[kind].head; block != NULL; block = block->next)
			for (int i = 0; i < block->width; i++)
			{
				int id = block->columns[i].id;
				const char *name = rows->length == BY_NAME ? rows->roster.entries[id].name : NULL;

				census_add(census, arena, id, name, block->columns[i].present);
			}
}

void
census_merge(Census *census, Arena *arena, const Census *other)
{
	census_set_length(census, arena, other->length);
	for (int i = 0; i < other->count; i++)
		census_add(census, arena, i, other->names != NULL ? other->names[i] : NULL,
				   other->appearances[i]);
}
