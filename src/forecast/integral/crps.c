/*
 * With T the tail beyond x as seen from the median, the integrand is (1 - T)^2 between the median
 * and y, and T^2 elsewhere. So the CRPS is |y - median|, less twice the integral of T between the
 * two, plus that of T^2 everywhere. T is at most 1/2, so the subtraction loses two bits at most.
 */
#include "forecast/integral/crps.h"

#include "forecast/curve/integrals.h"
#include "forecast/family.h"
#include "forecast/integral/integral.h"

static bool
diverges(const Forecast *forecast, double y, double lower, double upper)
{
	return (lower == -INFINITY && (y == lower || tail_is_as_heavy_as(forecast, TAIL_LOWER, 0.5))) ||
		   (upper == INFINITY && (y == upper || tail_is_as_heavy_as(forecast, TAIL_UPPER, 0.5)));
}

/* Adds one side, and returns the integral of T between the median and y. */
static long double
add_side(Integral *integral, Tail side, double y, double lower, double upper)
{
	long double before = integral->sum[INTEGRAND_TAIL];
	long double between;

	integral->wanted[INTEGRAND_TAIL] = true;
	integral_add(integral, side, side == TAIL_UPPER ? lower : y, side == TAIL_UPPER ? y : upper);
	between = integral->sum[INTEGRAND_TAIL] - before;

	integral->wanted[INTEGRAND_TAIL] = false;
	integral_add(integral, side, side == TAIL_UPPER ? y : lower, side == TAIL_UPPER ? upper : y);
	return between;
}

double
integrate_crps(const Forecast *forecast, double y, double lower, double upper)
{
	Integral integral;
	long double distance;
	long double between;

	integral_start(&integral, forecast);
	integral.wanted[INTEGRAND_SQUARE] = true;
	distance = fabsl((long double) y - fmin(fmax(integral.median, lower), upper));

	/* The score is at least a quarter of the distance, and needs no more digits than that. */
	integral.least[INTEGRAND_SQUARE] = distance / 4;
	integral.least[INTEGRAND_TAIL] = distance / 8;

	between = add_side(&integral, TAIL_LOWER, y, lower, upper);
	between += add_side(&integral, TAIL_UPPER, y, lower, upper);
	return (double) fmaxl(0, distance - 2 * between + integral.sum[INTEGRAND_SQUARE]);
}

double
forecast_crps_between(const Forecast *forecast, double y, double lower, double upper)
{
	Integrals fast = {.want_crps = true, .y = fmin(fmax(y, lower), upper), lower, upper};

	if (lower == upper)
		return 0;
	if (diverges(forecast, fast.y, lower, upper))
		return INFINITY;
	return curve_integrals(forecast, &fast) ? fast.crps
											: integrate_crps(forecast, fast.y, lower, upper);
}

static bool
closed_form(const Forecast *forecast, double y, double *crps)
{
	return isfinite(y) && forecast->family->crps != NULL &&
		   forecast->family->crps(forecast, y, crps);
}

double
forecast_crps(const Forecast *forecast, double y)
{
	double crps;

	return closed_form(forecast, y, &crps)
			   ? crps
			   : forecast_crps_between(forecast, y, -INFINITY, INFINITY);
}

double
forecast_crps_and_moments(const Forecast *forecast, double y, Moments *moments)
{
	Integrals both = {true, true, y, -INFINITY, INFINITY};

	if (!closed_form(forecast, y, &both.crps))
	{
		if (curve_integrals(forecast, &both))
		{
			*moments = both.moments;
			return both.crps;
		}
		both.crps = forecast_crps_between(forecast, y, -INFINITY, INFINITY);
	}
	*moments = forecast_moments(forecast);
	return both.crps;
}
