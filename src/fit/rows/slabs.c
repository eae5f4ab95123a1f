#include "fit/rows/slabs.h"

#define MEGABYTE ((size_t) 1 << 20)
#define HUGE_PAGE (2 * MEGABYTE)
#define CACHE_LINE 64

/* Only what has been taken is ever touched, so the rest of a slab costs addresses alone. */
#define SMALLEST_SLAB (4 * MEGABYTE)
#define LARGEST_SLAB (64 * MEGABYTE)

static char *
round_up(char *address, size_t unit)
{
	return address + -(uintptr_t) address % unit;
}

static void
add_slab(Slabs *slabs, Arena *arena, size_t least)
{
	size_t bytes =
		slabs->bytes < LARGEST_SLAB - SMALLEST_SLAB ? slabs->bytes + SMALLEST_SLAB : LARGEST_SLAB;
	void **slab;

	bytes = (bytes / least + 1) * least + 2 * (size_t) CACHE_LINE;
	slab = allocate_in(arena, bytes);
	*slab = slabs->newest;
	slabs->newest = slab;
	slabs->next = slabs->mapped = round_up((char *) (slab + 1), CACHE_LINE);
	slabs->end = (char *) slab + bytes;
}

void *
slabs_take(Slabs *slabs, Arena *arena, size_t bytes)
{
	char *piece;

	if (slabs->newest == NULL || bytes > (size_t) (slabs->end - slabs->next))
		add_slab(slabs, arena, bytes);
	piece = slabs->next;
	slabs->next += bytes;
	slabs->bytes += bytes;
	if (slabs->next > slabs->mapped)
	{
		size_t ahead = -(uintptr_t) slabs->next % HUGE_PAGE;
		char *until =
			ahead < (size_t) (slabs->end - slabs->next) ? slabs->next + ahead : slabs->end;

		expect_writes(slabs->mapped, until - slabs->mapped);
		slabs->mapped = until;
	}
	return piece;
}

void
slabs_release(Slabs *slabs)
{
	while (slabs->newest != NULL)
	{
		void **slab = slabs->newest;

		slabs->newest = *slab;
		release(slab);
	}
	*slabs = (Slabs){0};
}
