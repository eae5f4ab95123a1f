/* A sort for lists whose length the user decides, where qsort could not be cancelled. */
#ifndef POOL_BASE_MERGE_SORT_H
#define POOL_BASE_MERGE_SORT_H

#include <stddef.h>

typedef int (*Comparator)(const void *, const void *);

/* Takes qsort's arguments. Equal items keep their order. Needs room for half of them. */
extern void merge_sort(void *items, size_t count, size_t size, Comparator compare);

#endif
