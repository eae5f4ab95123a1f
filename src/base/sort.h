/* Sorting and searching of numbers, none of which is NaN. */
#ifndef POOL_BASE_SORT_H
#define POOL_BASE_SORT_H

/* The sorts return at once on what is in order, as every stored forecast is. */
extern void sort_numbers(double *values, int count);

/* By key, and equal keys by value, so that the result never depends on the order given. */
extern void sort_pairs(double *keys, double *values, int count);

/* How many of the sorted values are at most x, and how many below x. */
extern int count_at_most(const double *sorted, int count, double x);
extern int count_below(const double *sorted, int count, double x);

#endif
