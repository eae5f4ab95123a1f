/* Equal bins of the unit interval. Each is [a, b), and the last includes 1. */
#ifndef POOL_CHECK_BINS_H
#define POOL_CHECK_BINS_H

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

#endif
