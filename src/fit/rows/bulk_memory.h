/*
 * Memory for the full blocks of a large fit. Taking fresh memory page by page costs more than all
 * of the fit's arithmetic, so it comes in large pieces, which the host can map at once.
 */
#ifndef POOL_FIT_ROWS_BULK_MEMORY_H
#define POOL_FIT_ROWS_BULK_MEMORY_H

#include "base/host.h"

/* Start from {0}. */
typedef struct BulkMemory
{
	void *newest; /* each begins with the address of the one before */
	char *next;
	char *mapped; /* up to here */
	char *end;
	size_t bytes; /* taken so far */
} BulkMemory;

/* Starts on a cache line, if all sizes are multiples of one. */
extern void *bulk_memory_take(BulkMemory *bulk, Arena *arena, size_t bytes);
extern void bulk_memory_release(BulkMemory *bulk);

#endif
