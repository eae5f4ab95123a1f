#include "forecast/quantile_ensemble.h"

#include "base/require.h"
#include "base/sort.h"
#include "forecast/present.h"

/* Of the components' quantiles at one level, which it may reorder. */
typedef double (*Average)(double *values, const double *weights, int count);

/* Kept within the values, so that components that agree give exactly their value. */
static double
weighted_mean(double *values, const double *weights, int count)
{
	long double sum = 0;
	long double total = 0;
	double least = INFINITY;
	double most = -INFINITY;

	for (int i = 0; i < count; i++)
	{
		sum += (long double) weights[i] * values[i];
		total += weights[i];
		least = fmin(least, values[i]);
		most = fmax(most, values[i]);
	}
	return fmin(fmax((double) (sum / total), least), most);
}

static double
median(double *values, const double *weights, int count)
{
	return median_of(values, count);
}

static Dist *
combine(DistArg components, const LevelSet *given, DistArg weights, Average average)
{
	int count;
	Forecast *forecasts;
	double *values;
	double *quantiles;
	LevelSet set;

	keep_present(&components, &weights, true);
	count = components.count;
	if (count == 0)
		return NULL;
	forecasts = allocate(count * sizeof(Forecast));
	for (int i = 0; i < count; i++)
		forecast_open(&forecasts[i], components.dists[i]);
	set = given != NULL ? *given : level_set_default(forecasts, count);

	values = allocate(count * sizeof(double));
	quantiles = allocate(set.count * sizeof(double));
	for (int j = 0; j < set.count; j++)
	{
		for (int i = 0; i < count; i++)
		{
			check_interrupts();
			values[i] = forecast_quantile(&forecasts[i], level_of(set.levels[j]));
		}
		quantiles[j] = average(values, weights.numbers, count);
		if (!isfinite(quantiles[j]))
			fail_with(FAIL_INVALID_PARAMETER, "Some component's quantile there is infinite.",
					  "Leave that level out, or bound the components with dist_censored.",
					  "cannot combine the quantiles at level %s", number_text(set.levels[j]));
	}

	/* Quantiles that were found by search may cross in their last digits, hence the flag. */
	return dist_make(
		FAMILY_QUANTILES,
		(DistArg[MAX_ARGUMENTS]){
			NUMBERS_ARG(allocate_copy(set.levels, set.count * sizeof(double)), set.count),
			NUMBERS_ARG(quantiles, set.count), FLAG_ARG(true)});
}

Dist *
quantile_mean(DistArg components, const LevelSet *levels, DistArg weights)
{
	if (weights.given)
		require_each("weights", weights.numbers, weights.count, DOMAIN_NON_NEGATIVE);
	return combine(components, levels, weights, weighted_mean);
}

Dist *
quantile_median(DistArg components, const LevelSet *levels)
{
	return combine(components, levels, NO_ARG, median);
}
