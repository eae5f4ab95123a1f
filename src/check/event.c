#include "check/event.h"

#include "check/rank.h"
#include "forecast/family.h"

/* The outermost bins start at odds of about 200,000 to 1. */
#define REACH 3.2

/* Whether there is a point mass strictly between 0 and 1. */
static bool
has_fractions(const Forecast *forecast)
{
	return forecast->upper > 0 && forecast->lower < 1 && forecast_next_break(forecast, 0) < 1;
}

bool
event_case_of(const Forecast *forecast, double y, EventCase *event)
{
	if ((y != 0 && y != 1) || forecast->traits != TRAIT_ATOMS ||
		(forecast->lower != 0 && forecast->lower != 1) ||
		(forecast->upper != 0 && forecast->upper != 1) || has_fractions(forecast) ||
		ensemble_size(forecast) > 0 || forecast_as_given(forecast)->family == &quantiles_family)
		return false;
	*event = (EventCase){fmin(forecast_survival(forecast, 0), 1), y == 1};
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
