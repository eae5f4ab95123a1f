/* The mean and variance of any forecast. */
#include "dist/family.h"
#include "dist/integral/integral.h"

static double
heavier_tail_index(const Forecast *forecast)
{
	return fmin(forecast->tail_index[TAIL_LOWER], forecast->tail_index[TAIL_UPPER]);
}

void
integral_want_moments(Integral *integral)
{
	integral->wanted[INTEGRAND_TAIL] = heavier_tail_index(integral->forecast) > 1;
	integral->wanted[INTEGRAND_MOMENT] = heavier_tail_index(integral->forecast) > 2;
}

/* The mean is within one standard deviation of the median, so the variance loses at most a bit. */
Moments
integral_moments(const Integral *integral, long double below)
{
	bool falls = integral->forecast->tail_index[TAIL_LOWER] <= 1;
	bool rises = integral->forecast->tail_index[TAIL_UPPER] <= 1;
	long double shift = integral->sum[INTEGRAND_TAIL] - 2 * below;
	Moments moments = {(double) (integral->median + shift), INFINITY};

	if (falls && rises)
		return (Moments){NAN, NAN};
	if (falls || rises)
		moments.mean = rises ? INFINITY : -INFINITY;
	if (heavier_tail_index(integral->forecast) > 2)
		moments.variance = (double) fmaxl(0, integral->sum[INTEGRAND_MOMENT] - shift * shift);
	return moments;
}

Moments
forecast_moments(const Forecast *forecast)
{
	Integral integral = {forecast};
	Moments moments;
	long double below;

	check_interrupts();
	if (forecast->family->moments != NULL && forecast->family->moments(forecast, &moments))
		return moments;
	if (heavier_tail_index(forecast) <= 1)
		return integral_moments(&integral, 0);

	integral_start(&integral, forecast);
	integral_want_moments(&integral);
	integral_add(&integral, TAIL_LOWER, -INFINITY, INFINITY);
	below = integral.sum[INTEGRAND_TAIL];
	integral_add(&integral, TAIL_UPPER, -INFINITY, INFINITY);
	return integral_moments(&integral, below);
}
