/* The names of a fit's components. Each has an id, which is free again once no column uses it. */
#ifndef POOL_FIT_ROWS_ROSTER_H
#define POOL_FIT_ROWS_ROSTER_H

#include "core/host.h"

typedef struct RosterEntry
{
	char *name;   /* NULL if the id is free */
	int64_t uses; /* by columns */
} RosterEntry;

/* Start from {0}. */
typedef struct Roster
{
	int count; /* of names */
	int capacity;
	RosterEntry *entries; /* by id */
	int *order;           /* the ids, in byte order of their names */
	size_t bytes;
} Roster;

/* A new name is added, with no uses. `guess` is an id to try first. */
extern int roster_id(Roster *roster, Arena *arena, const char *name, int guess);

/* Forgets the names with no uses. */
extern void roster_sweep(Roster *roster);
extern void roster_release(Roster *roster);

#endif
