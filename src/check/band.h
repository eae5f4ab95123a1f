/* The range in which a frequency should fall if the forecasts are calibrated. */
#ifndef POOL_CHECK_BAND_H
#define POOL_CHECK_BAND_H

#include <stdint.h>

/* What a 95% band leaves out on each side. */
#define BAND_TAIL 0.025

typedef struct Band
{
	double lower;
	double upper;
} Band;

/*
 * The counts k of Binomial(n, p) for which P(X <= k) and P(X >= k) are both at least `tail`, which
 * must not exceed 1/2.
 */
extern Band binomial_range(int64_t n, double p, double tail);

/* The 2.5% and 97.5% quantiles of Binomial(n, p), as counts. */
static inline Band
binomial_band(int64_t n, double p)
{
	return binomial_range(n, p, BAND_TAIL);
}

/* The largest `tail` whose range holds the count k. */
extern double binomial_tail_at(int64_t k, int64_t n, double p);

#endif
