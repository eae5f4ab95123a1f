#include "forecast/present.h"

#include <float.h>

#include "base/require.h"

static DistArg
equal_weights(int count)
{
	double *weights = allocate(count * sizeof(double));

	for (int i = 0; i < count; i++)
		weights[i] = 1.0 / count;
	return NUMBERS_ARG(weights, count);
}

static void
drop_weightless(DistArg *components, DistArg *weights)
{
	int kept = 0;

	for (int i = 0; i < components->count; i++)
	{
		if (components->dists[i] == NULL || weights->numbers[i] == 0)
			continue;
		components->dists[kept] = components->dists[i];
		weights->numbers[kept++] = weights->numbers[i];
	}
	components->count = weights->count = kept;
}

/* Whether there is nothing to do, as in most predictions. A plain sum is exact enough for ten. */
static bool
is_complete(const DistArg *components, const DistArg *weights)
{
	double total = 0;

	for (int i = 0; i < components->count; i++)
	{
		if (components->dists[i] == NULL || weights->numbers[i] == 0)
			return false;
		total += weights->numbers[i];
	}
	return components->count <= 10 && fabs(total - 1) <= 2 * DBL_EPSILON;
}

void
keep_present(DistArg *components, DistArg *weights, bool normalize)
{
	long double total = 0;
	long double present = 0;
	int n_present = 0;

	if (!weights->given)
		*weights = equal_weights(components->count);
	require_same_length("components", components->count, "weights", weights->count);
	if (is_complete(components, weights))
		return;
	for (int i = 0; i < components->count; i++)
	{
		total += weights->numbers[i];
		if (components->dists[i] != NULL)
		{
			present += weights->numbers[i];
			n_present++;
		}
	}
	if (total == 0 && components->count > 0)
		fail(FAIL_INVALID_PARAMETER, "weights must not all be zero");

	for (int i = 0; i < components->count && present < total; i++)
	{
		if (components->dists[i] != NULL)
			weights->numbers[i] =
				(double) ((normalize ? 1 : total) *
						  (present > 0 ? weights->numbers[i] / present : 1.0L / n_present));
	}
	drop_weightless(components, weights);
	if (normalize && weights->count > 0)
	{
		/* The division may leave a weight that is too small for a double. */
		normalize_shares("weights", weights->numbers, weights->count);
		drop_weightless(components, weights);
	}
}
