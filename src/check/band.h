/* The range in which a frequency should fall if the forecasts are calibrated. */
#ifndef POOL_CHECK_BAND_H
#define POOL_CHECK_BAND_H

#include <stdint.h>

typedef struct Band
{
	double lower;
	double upper;
} Band;

/* The 2.5% and 97.5% quantiles of Binomial(n, p), as counts. */
extern Band binomial_band(int64_t n, double p);

#endif
