/* Numbers as a reader wants them: grouped digits, a true minus sign, powers of ten. In UTF-8. */
#ifndef POOL_PLOT_NUMERAL_H
#define POOL_PLOT_NUMERAL_H

#include "base/host.h"

/* digits * 10^exponent, as "12,500" or "0.050": a negative exponent is the number of decimals. */
extern const char *numeral_plain(int64_t digits, int exponent);

/* The same with one digit before the point, and a power of ten. */
extern const char *numeral_scientific(int64_t digits, int exponent);

/* Whether numbers whose first digit stands for 10^magnitude read well without a power of ten. */
extern bool numeral_is_plain(int magnitude);

/* Any double, to 15 significant digits at most. Infinities get their symbol, and NaN a dash. */
extern const char *numeral_rounded(double value, int significant);

/* "1 case", "2,000 cases" */
extern const char *numeral_count(int64_t count, const char *noun);

/* A share from 0 to 1. */
extern const char *numeral_percent(double share, int decimals);

#endif
