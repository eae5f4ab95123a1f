/* A growing list of pairs of numbers: the state of the diagnostics that must see every case. */
#ifndef POOL_CHECK_ENTRIES_H
#define POOL_CHECK_ENTRIES_H

#include "base/wire.h"

/* At 16 bytes each, these fit in one allocation and in one message from a parallel worker. */
#define MAX_ENTRIES 60000000

typedef struct Entry
{
	double key;
	double value;
} Entry;

typedef struct Entries
{
	Entry *items;
	int count;
	int capacity;
} Entries;

extern Entries *entries_create(Arena *arena);
extern void entries_add(Entries *entries, double key, double value);
extern void entries_merge(Entries *entries, const Entries *other);

/* A copy in order of key, since a final function must leave its state alone. */
extern Entry *entries_sorted(const Entries *entries);

/* For lists whose keys are probabilities and whose values are finite, which the reader checks. */
extern void entries_to_wire(ByteBuffer *out, const Entries *entries);
extern Entries *entries_from_wire(Wire *in);

/* Doubles a full list of 16-byte items, as far as MAX_ENTRIES. */
extern void *grow_case_list(void *items, int *capacity);

#endif
