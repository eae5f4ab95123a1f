#include "base/scratch.h"

/*
 * The blocks grow fast, since the C library hands a run of middling ones back to the system after
 * each row, and keeps a large one. A sanitizer can only guard pieces that have their own blocks.
 */
#ifndef __has_feature
#define __has_feature(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#define FIRST_BLOCK 0
#define LARGEST_BLOCK 0
#else
#define FIRST_BLOCK 8192
#define LARGEST_BLOCK (64 * (size_t) FIRST_BLOCK)
#endif

void *
scratch_take(Scratch *scratch, size_t bytes)
{
	bytes = (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double);
	if (scratch->newest == NULL || bytes > scratch->size - scratch->used)
	{
		size_t size = scratch->newest == NULL ? FIRST_BLOCK : 8 * scratch->size;
		void **block;

		size = size > LARGEST_BLOCK ? LARGEST_BLOCK : size;
		size = size < sizeof(double) + bytes ? sizeof(double) + bytes : size;
		block = allocate(size);
		*block = scratch->newest;
		*scratch = (Scratch){block, size, sizeof(double)};
	}
	scratch->used += bytes;
	return (char *) scratch->newest + scratch->used - bytes;
}

void
scratch_release(Scratch *scratch)
{
	while (scratch->newest != NULL)
	{
		void **block = scratch->newest;

		scratch->newest = *block;
		release(block);
	}
}
