/* What the families on the whole numbers share. */
#ifndef POOL_FORECAST_COUNT_H
#define POOL_FORECAST_COUNT_H

#include "forecast/leaf.h"

/* k is a whole number in a support of more than one point, and for `tails` not the last of them. */
typedef struct CountLaw
{
	Wide (*mass)(const Forecast *forecast, double k);
	Tails (*tails)(const Forecast *forecast, double k);
} CountLaw;

extern void count_prepare(Forecast *forecast, const CountLaw *law, double lower, double upper);
extern void count_split(const Forecast *forecast, double x, unsigned want, Split *split);
extern double count_quantile(const Forecast *forecast, Level level);
extern double count_next_break(const Forecast *forecast, double x);

/*
 * For the family with variance mean + dispersion * mean^2: the dispersion is 0 for the Poisson,
 * 1 / size for the negative binomial and -1 / trials for the binomial.
 */
extern bool count_crps(const Forecast *forecast, double dispersion, double y, double *crps);

/* A Family's `atoms`, where each mass is (a + b k) / (k + 1) times that at k before it. */
extern bool count_atoms(const Forecast *forecast, double a, double b, Builder *builder,
						double share, Breaks *list);

#endif
