/* The names of a fit's components. Each has an id, which is free again once no column uses it. */
#ifndef POOL_FIT_ROWS_COMPONENT_NAMES_H
#define POOL_FIT_ROWS_COMPONENT_NAMES_H

#include "base/host.h"

typedef struct ComponentName
{
	char *name;   /* NULL if the id is free */
	int64_t uses; /* by columns */
} ComponentName;

/* Start from {0}. */
typedef struct ComponentNames
{
	int count; /* of names */
	int capacity;
	ComponentName *entries; /* by id */
	int *order;             /* the ids, in byte order of their names */
	size_t bytes;
} ComponentNames;

/* A new name is added, with no uses. `guess` is an id to try first. */
extern int component_names_id(ComponentNames *known, Arena *arena, const char *name, int guess);

/* Forgets the names with no uses. */
extern void component_names_sweep(ComponentNames *known);
extern void component_names_release(ComponentNames *known);

#endif
