/* The distribution of the two-sided Kolmogorov-Smirnov statistic. */
#ifndef POOL_CHECK_KOLMOGOROV_H
#define POOL_CHECK_KOLMOGOROV_H

/* P(D >= d) for n independent uniform values, to an absolute 1e-7 and a relative 1e-5. */
extern double kolmogorov_p_value(int n, double d);

#endif
