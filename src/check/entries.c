#include "check/entries.h"

#include <string.h>

#include "core/require.h"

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

/* `spare` has room for half of the items. */
static void
merge_sort(Entry *items, int count, Entry *spare)
{
	int half = count / 2;

	if (count < 2)
		return;
	merge_sort(items, half, spare);
	merge_sort(items + half, count - half, spare);
	if (count > 4096)
		check_interrupts();
	if (items[half - 1].key <= items[half].key)
		return;

	memcpy(spare, items, half * sizeof(Entry));
	for (int left = 0, right = half, to = 0; left < half; to++)
	{
		bool from_right = right < count && items[right].key < spare[left].key;

		items[to] = *(from_right ? &items[right] : &spare[left]);
		right += from_right;
		left += !from_right;
		check_interrupts_at(to);
	}
}

void
sort_entries(Entry *items, int count)
{
	Entry *spare = allocate((count / 2 + 1) * sizeof(Entry));

	merge_sort(items, count, spare);
	release(spare);
}

Entry *
entries_sorted(const Entries *entries)
{
	Entry *items = allocate_copy(entries->items, entries->count * sizeof(Entry));

	sort_entries(items, entries->count);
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
