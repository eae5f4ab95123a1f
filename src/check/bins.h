/* Equal bins of the unit interval. Each is [a, b), and the last includes 1. */
#ifndef POOL_CHECK_BINS_H
#define POOL_CHECK_BINS_H

#include <float.h>

/* The lower edge of a bin, counted from 0. */
static inline double
bin_edge(int bin, int bins)
{
	return (double) bin / bins;
}

/* The edges decide, as they are shown: 0.29 * 100 rounds to less than 29. */
static inline int
bin_of(double share, int bins)
{
	int bin = (int) (share * bins);

	if (share < bin_edge(bin, bins))
		bin--;
	else if (share >= bin_edge(bin + 1, bins))
		bin++;
	return bin < bins ? bin : bins - 1;
}

/*
 * The same for a probability that stands for the next edge and was rounded to just below it: by a
 * column of type real, as 0.7 is; as the complement of such a value; or by arithmetic, as 1 - 0.9.
 */
static inline int
bin_of_probability(double p, int bins)
{
	int bin = bin_of(p, bins);
	double edge = bin_edge(bin + 1, bins);

	if (bin + 1 < bins &&
		(p == (float) edge || 1 - p == (float) (1 - edge) || edge - p <= DBL_EPSILON))
		return bin + 1;
	return bin;
}

#endif
