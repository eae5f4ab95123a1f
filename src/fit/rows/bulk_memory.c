#include "fit/rows/bulk_memory.h"

#define MEGABYTE ((size_t) 1 << 20)
#define HUGE_PAGE (2 * MEGABYTE)
#define CACHE_LINE 64

/* Only what has been taken is ever touched, so the rest of a chunk costs addresses alone. */
#define SMALLEST_CHUNK (4 * MEGABYTE)
#define LARGEST_CHUNK (64 * MEGABYTE)

static char *
round_up(char *address, size_t unit)
{
	return address + -(uintptr_t) address % unit;
}

static void
add_chunk(BulkMemory *bulk, Arena *arena, size_t least)
{
	size_t bytes =
		bulk->bytes < LARGEST_CHUNK - SMALLEST_CHUNK ? bulk->bytes + SMALLEST_CHUNK : LARGEST_CHUNK;
	void **chunk;

	bytes = (bytes / least + 1) * least + 2 * (size_t) CACHE_LINE;
	chunk = allocate_in(arena, bytes);
	*chunk = bulk->newest;
	bulk->newest = chunk;
	bulk->next = bulk->mapped = round_up((char *) (chunk + 1), CACHE_LINE);
	bulk->end = (char *) chunk + bytes;
}

void *
bulk_memory_take(BulkMemory *bulk, Arena *arena, size_t bytes)
{
	char *piece;

	if (bulk->newest == NULL || bytes > (size_t) (bulk->end - bulk->next))
		add_chunk(bulk, arena, bytes);
	piece = bulk->next;
	bulk->next += bytes;
	bulk->bytes += bytes;
	if (bulk->next > bulk->mapped)
	{
		size_t ahead = -(uintptr_t) bulk->next % HUGE_PAGE;
		char *until = ahead < (size_t) (bulk->end - bulk->next) ? bulk->next + ahead : bulk->end;

		expect_writes(bulk->mapped, until - bulk->mapped);
		bulk->mapped = until;
	}
	return piece;
}

void
bulk_memory_release(BulkMemory *bulk)
{
	while (bulk->newest != NULL)
	{
		void **chunk = bulk->newest;

		bulk->newest = *chunk;
		release(chunk);
	}
	*bulk = (BulkMemory){0};
}
