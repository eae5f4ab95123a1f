/* Short-lived memory, taken in pieces and released at once, for work that a loop may repeat. */
#ifndef POOL_BASE_SCRATCH_H
#define POOL_BASE_SCRATCH_H

#include "base/host.h"

/* Start from {0}. */
typedef struct Scratch
{
	void *newest; /* each block begins with the address of the one before */
	size_t size;  /* of that block */
	size_t used;
} Scratch;

/* Aligned for doubles and pointers. */
extern void *scratch_take(Scratch *scratch, size_t bytes);
extern void scratch_release(Scratch *scratch);

#endif
