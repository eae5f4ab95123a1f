/* The mean and variance of any forecast. */
#include "forecast/curve/integrals.h"
#include "forecast/family.h"
#include "forecast/integral/integral.h"

static bool
has_moment(const Forecast *forecast, int order)
{
	return !tail_is_as_heavy_as(forecast, TAIL_LOWER, order) &&
		   !tail_is_as_heavy_as(forecast, TAIL_UPPER, order);
}

/* The mean is within one standard deviation of the median, so the variance loses at most a bit. */
static Moments
integral_moments(const Integral *integral, long double below)
{
	bool falls = tail_is_as_heavy_as(integral->forecast, TAIL_LOWER, 1);
	bool rises = tail_is_as_heavy_as(integral->forecast, TAIL_UPPER, 1);
	long double shift = integral->sum[INTEGRAND_TAIL] - 2 * below;
	Moments moments = {(double) (integral->median + shift), INFINITY};

	if (falls && rises)
		return (Moments){NAN, NAN};
	if (falls || rises)
		moments.mean = rises ? INFINITY : -INFINITY;
	if (has_moment(integral->forecast, 2))
		moments.variance = fmaxl(0, integral->sum[INTEGRAND_MOMENT] - shift * shift);
	return moments;
}

Moments
integrate_moments(const Forecast *forecast)
{
	Integral integral = {forecast};
	long double below;

	if (!has_moment(forecast, 1))
		return integral_moments(&integral, 0);

	integral_start(&integral, forecast);
	integral.wanted[INTEGRAND_TAIL] = true;
	integral.wanted[INTEGRAND_MOMENT] = has_moment(forecast, 2);
	integral_add(&integral, TAIL_LOWER, -INFINITY, INFINITY);
	below = integral.sum[INTEGRAND_TAIL];
	integral_add(&integral, TAIL_UPPER, -INFINITY, INFINITY);
	return integral_moments(&integral, below);
}

Moments
forecast_moments(const Forecast *forecast)
{
	Integrals fast = {.want_moments = true, .lower = -INFINITY, .upper = INFINITY};

	check_interrupts();
	if (forecast->family->moments != NULL && forecast->family->moments(forecast, &fast.moments))
		return fast.moments;
	return curve_integrals(forecast, &fast) ? fast.moments : integrate_moments(forecast);
}
