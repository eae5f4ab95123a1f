/* A list of names, searched without regard to letter case, outer white space or Unicode form. */
#ifndef POOL_BASE_FOLDED_NAMES_H
#define POOL_BASE_FOLDED_NAMES_H

#include "base/host.h"

typedef struct FoldedName
{
	char *key;
	int position; /* in the list as it was given */
} FoldedName;

/* Sorted by key, and then by position. */
typedef struct FoldedNames
{
	int count;
	FoldedName items[];
} FoldedNames;

extern FoldedNames *folded_names_create(const char *const *names, int count);
extern void folded_names_release(FoldedNames *folded);

/* The position of the first name that is like this one, or -1. */
extern int folded_names_find(const FoldedNames *folded, const char *name);

#endif
