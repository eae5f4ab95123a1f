#include "check/event.h"

#include "check/rank.h"
#include "forecast/pools/pool.h"

/* The outermost bins start at odds of about 200,000 to 1. */
#define REACH 3.2

/* Whether there is a point mass strictly between 0 and 1. */
static bool
has_fractions(const Forecast *forecast)
{
	return forecast->upper > 0 && forecast->lower < 1 && forecast_next_break(forecast, 0) < 1;
}

static bool
is_zero_or_one(const Forecast *forecast)
{
	return forecast->traits == TRAIT_ATOMS && (forecast->lower == 0 || forecast->lower == 1) &&
		   (forecast->upper == 0 || forecast->upper == 1) && !has_fractions(forecast) &&
		   ensemble_size(forecast) == 0 && forecast_as_given(forecast)->family != &quantiles_family;
}

/* Whether it lists just the classes 1 and 2, as pool_category numbers them, or pools such. */
static bool
has_two_classes(const Forecast *forecast)
{
	if (forecast->family == &categorical_family)
		return forecast->length[0] == 2 && forecast->array[0][0] == 1 && forecast->array[0][1] == 2;
	if (!is_pointwise_pool(forecast))
		return false;
	for (int i = 0; i < forecast->n_children; i++)
		if (!has_two_classes(&forecast->children[i]))
			return false;
	return true;
}

bool
event_case_of(const Forecast *forecast, double y, EventCase *event)
{
	double no = has_two_classes(forecast) ? 1 : 0;

	if ((y != no && y != no + 1) || (no == 0 && !is_zero_or_one(forecast)))
		return false;
	*event = (EventCase){fmin(forecast_survival(forecast, no), 1), y > no};
	return true;
}

int
odds_bin_of(double p, int bins)
{
	double place;

	if (p == 0 || p == 1)
		return p == 0 ? 0 : bins - 1;
	place = (1 + asinh(log(p / (1 - p))) / REACH) / 2;
	return 1 + (int) fmin(fmax(place * (bins - 2), 0), bins - 3);
}
