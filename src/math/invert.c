/*
 * Halley's method on the logarithm of the smaller tail, which is concave and nearly linear, inside
 * a bracket that is bisected whenever the steps stop shrinking.
 */
#include "math/invert.h"

/* Bisection alone ends within 70 steps, and at least every third step halves something. */
#define MAX_STEPS 250

/* Convergence is cubic, so one more step from here is exact to rounding. */
#define CLOSE 1e-5

/* Halves the range of magnitudes first, since a bracket starts as the whole line. */
static double
bisect(double low, double high)
{
	if (low < 0 && high > 0)
		return 0;
	if (low >= 0 && high > 4 * low)
		return sqrt(fmax(low, DBL_MIN)) * sqrt(high);
	if (high <= 0 && low < 4 * high)
		return -sqrt(fmax(-high, DBL_MIN)) * sqrt(-low);
	return low + 0.5 * (high - low);
}

double
invert_tails(ProbeFunction probe, const double *shapes, Tails level, double guess)
{
	bool upper = wide_less(level.above, level.below);
	double sign = upper ? -1 : 1;
	double target = wide_log(upper ? level.above : level.below);
	double low = -DBL_MAX;
	double high = DBL_MAX;
	double steps[2] = {INFINITY, INFINITY};
	double u = isfinite(guess) ? guess : 0;

	for (int i = 0; i < MAX_STEPS; i++)
	{
		Probe at = probe(u, shapes);
		Wide tail = upper ? at.tails.above : at.tails.below;
		double miss = wide_log(tail) - target;
		double rate = sign * wide_ratio(at.density, tail);
		double step = -miss / rate;
		double bend = 0.5 * step * (at.slope - rate);
		double next = u + (fabs(bend) < 0.5 ? step / (1 + bend) : step);

		if (miss == 0)
			return u;
		if (fabs(miss) <= CLOSE - 1e-12 * target && fabs(bend) <= CLOSE)
			return next;
		if (sign * miss > 0)
			high = u;
		else
			low = u;
		if (!(next > low && next < high && fabs(next - u) <= 0.75 * steps[i % 2]))
			next = bisect(low, high);
		if (next <= low || next >= high)
			break;
		steps[i % 2] = fabs(next - u);
		u = next;
	}
	return u;
}
