/* Sorting and searching. No number may be NaN. */
#ifndef POOL_BASE_SORT_H
#define POOL_BASE_SORT_H

#include <stddef.h>

typedef int (*Comparator)(const void *, const void *);

static inline int
compare_numbers(double a, double b)
{
	return (a > b) - (a < b);
}

/* A qsort that can be cancelled. Equal items keep their order. Needs room for half of them. */
extern void merge_sort(void *items, size_t count, size_t size, Comparator compare);

/* These two return at once on what is in order, as every stored forecast is. */
extern void sort_numbers(double *values, int count);

/* By key, and equal keys by value, so that the result never depends on the order given. */
extern void sort_pairs(double *keys, double *values, int count);

/* Sorts them. For an even count it is the mean of the middle two. */
extern double median_of(double *values, int count);

/* How many of the sorted values are at most x, and how many below x. */
extern int count_at_most(const double *sorted, int count, double x);
extern int count_below(const double *sorted, int count, double x);

/* Among names in byte order: the first that is not before this one; and this one, or -1. */
extern int place_among_names(const char *name, const char *const *names, int count);
extern int find_name(const char *name, const char *const *names, int count);

#endif
