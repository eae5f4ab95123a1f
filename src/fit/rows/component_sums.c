#include "fit/rows/component_sums.h"

#include <string.h>

#include "base/require.h"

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
insert_component(ComponentSums *listed, Arena *arena, int place, const char *name)
{
	require_at_most("components", listed->count + 1, MAX_COMPONENTS);
	listed->sums = insert_item(listed->sums, arena, listed->count, sizeof(double), place);
	listed->sums[place] = 0;
	if (name != NULL)
	{
		listed->names = insert_item(listed->names, arena, listed->count, sizeof(char *), place);
		listed->names[place] = allocate_copy_in(arena, name, strlen(name) + 1);
	}
	listed->count++;
}

static int
place_of_name(ComponentSums *listed, Arena *arena, const char *name)
{
	int place = place_among_names(name, listed->names, listed->count);

	if (place == listed->count || strcmp(listed->names[place], name) != 0)
		insert_component(listed, arena, place, name);
	return place;
}

void
component_sums_add(ComponentSums *listed, Arena *arena, int position, const char *name, double term)
{
	int place = name != NULL ? place_of_name(listed, arena, name) : position;

	listed->sums[place] += term;
}

void
component_sums_add_column(ComponentSums *listed, Arena *arena, const Rows *rows,
						  const Column *column, double term)
{
	const char *name = rows->length == BY_NAME ? rows->names.entries[column->id].name : NULL;

	component_sums_add(listed, arena, column->id, name, term);
}

void
component_sums_set_length(ComponentSums *listed, Arena *arena, int length)
{
	if (length != 0)
		listed->length = length;
	while (listed->count < length)
		insert_component(listed, arena, listed->count, NULL);
}

void
component_sums_add_rows(ComponentSums *listed, Arena *arena, const Rows *rows)
{
	component_sums_set_length(listed, arena, rows->length);
	for (int form = 0; form < MAX_ROW_FORMS; form++)
		for (const RowBlock *block = rows->chains[form].head; block != NULL; block = block->next)
			for (int i = 0; i < block->width; i++)
				component_sums_add_column(listed, arena, rows, &block->columns[i],
										  block->columns[i].present);
}

void
component_sums_merge(ComponentSums *listed, Arena *arena, const ComponentSums *other)
{
	component_sums_set_length(listed, arena, other->length);
	for (int i = 0; i < other->count; i++)
		component_sums_add(listed, arena, i, other->names != NULL ? other->names[i] : NULL,
						   other->sums[i]);
}
