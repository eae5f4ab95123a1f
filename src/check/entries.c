#include "check/entries.h"

#include "base/require.h"
#include "base/sort.h"

/* Small, because there may be a million groups. */
#define FIRST_CAPACITY 4

Entries *
entries_create(Arena *arena)
{
	Entries *entries = allocate_in(arena, sizeof(Entries));

	*entries = (Entries){allocate_in(arena, FIRST_CAPACITY * sizeof(Entry)), 0, FIRST_CAPACITY};
	return entries;
}

void *
grow_case_list(void *items, int *capacity)
{
	int wanted = *capacity < MAX_ENTRIES / 2 ? 2 * *capacity : MAX_ENTRIES;

	if (*capacity == MAX_ENTRIES)
		fail_with(FAIL_LIMIT, format_text("It can keep %d values for each group.", MAX_ENTRIES),
				  "Use GROUP BY, or a diagnostic in bins, which needs constant memory.",
				  "too many rows for a diagnostic that keeps every case");
	items = reallocate(items, wanted * sizeof(Entry));
	*capacity = wanted;
	return items;
}

void
entries_add(Entries *entries, double key, double value)
{
	if (entries->count == entries->capacity)
		entries->items = grow_case_list(entries->items, &entries->capacity);
	entries->items[entries->count++] = (Entry){key, value};
}

void
entries_merge(Entries *entries, const Entries *other)
{
	for (int i = 0; i < other->count; i++)
	{
		entries_add(entries, other->items[i].key, other->items[i].value);
		check_interrupts_at(i);
	}
}

static int
compare_keys(const void *left, const void *right)
{
	return compare_numbers(((const Entry *) left)->key, ((const Entry *) right)->key);
}

Entry *
entries_sorted(const Entries *entries)
{
	Entry *items = allocate_copy(entries->items, entries->count * sizeof(Entry));

	merge_sort(items, entries->count, sizeof(Entry), compare_keys);
	return items;
}

void
entries_to_wire(ByteBuffer *out, const Entries *entries)
{
	wire_put_uint32(out, entries->count);
	for (int i = 0; i < entries->count; i++)
	{
		wire_put_double(out, entries->items[i].key);
		wire_put_double(out, entries->items[i].value);
		check_interrupts_at(i);
	}
}

Entries *
entries_from_wire(Wire *in)
{
	Entries *entries = entries_create(NULL);
	int count = wire_get_count(in, sizeof(Entry));

	for (int i = 0; i < count; i++)
	{
		double key = wire_get_double(in);
		double value = wire_get_double(in);

		if (!in_domain(key, DOMAIN_PROBABILITY) || !isfinite(value))
			wire_fail(in, format_text("Case %d is out of range.", i + 1));
		entries_add(entries, key, value);
		check_interrupts_at(i);
	}
	return entries;
}
