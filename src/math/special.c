#include "math/special.h"

#include "base/host.h"
#include "math/rmath.h"

/* From here on, five terms of Stirling's series are exact to rounding. */
#define STIRLING_FROM 15

/* Beyond this many standard deviations, a normal tail leaves the plain range of a Wide. */
#define NORMAL_PLAIN_TO 20

Logged
logged_ratio(double a, double b)
{
	double ratio = a / b;

	return (Logged){ratio, isnormal(ratio) ? log(ratio) : log(a) - log(b)};
}

Shares
shares_of(double x)
{
	return (Shares){logged_of(x), {1 - x, log1p(-x)}};
}

Shares
shares_of_odds(Logged odds)
{
	bool even_or_less = odds.log <= 0;
	double ratio = even_or_less ? odds.value : 1 / odds.value;
	Logged larger = {1 / (1 + ratio), -log1p(ratio)};
	Logged smaller = {ratio / (1 + ratio), larger.log - fabs(odds.log)};

	return even_or_less ? (Shares){smaller, larger} : (Shares){larger, smaller};
}

Tails
exponential_tails(Logged t)
{
	return (Tails){t.value < DBL_MIN ? wide_exp(t.log) : wide_of(-expm1(-t.value)),
				   wide_exp(-t.value)};
}

Logged
exponential_inverse(Tails level)
{
	double t = -wide_log_share(level.above, level.below);

	return (Logged){t, t < DBL_MIN ? wide_log(level.below) : log(t)};
}

Tails
normal_tails(double z)
{
	double distance = fabs(z);
	Tails tails = tails_from_below(
		distance < NORMAL_PLAIN_TO ? wide_of(normal_cdf(-distance))
								   : wide_exp(rmath_normal_tail(distance, TAIL_UPPER, SCALE_LOG)));

	return z <= 0 ? tails : tails_swapped(tails);
}

/* Before R 4.3, qnorm has only six digits far out. Newton's method adds the rest. */
static double
normal_distance(double log_tail)
{
	double z = rmath_normal_quantile(log_tail, TAIL_UPPER, SCALE_LOG);

	for (int i = 0; i < 3 && z > NORMAL_PLAIN_TO && z < 1e150; i++)
		z += (rmath_normal_tail(z, TAIL_UPPER, SCALE_LOG) - log_tail) / (z + 1 / z);
	return z;
}

double
normal_inverse(Tails level)
{
	Tail tail = wide_less(level.above, level.below) ? TAIL_UPPER : TAIL_LOWER;
	Wide p = tail == TAIL_UPPER ? level.above : level.below;

	if (p.exponent == 0)
		return rmath_normal_quantile(p.factor, tail, SCALE_PLAIN);
	return (tail == TAIL_UPPER ? 1 : -1) * normal_distance(wide_log(p));
}

double
stirling_error(double a)
{
	double r = 1 / (a * a);

	if (a < STIRLING_FROM)
		return lgamma(a + 1) - (a + 0.5) * log(a) + a - LOG_ROOT_TWO_PI;
	return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / a;
}

double
deviance(double a, double excess, double log_m)
{
	if (fabs(excess) < 0.5 * a)
		return -a * rmath_log1pmx(excess / a);
	return excess == INFINITY ? INFINITY : a * (log(a) - log_m) + excess;
}

double
gamma_half_step(double a)
{
	if (a < STIRLING_FROM)
		return a * tgamma(a + 0.5) / tgamma(a + 1);
	return sqrt(a) * exp(a * rmath_log1pmx(0.5 / a) + stirling_error(a + 0.5) - stirling_error(a));
}

double
log_gamma_slope(double h)
{
	const double euler = 0.577215664901532860606512090082;

	if (fabs(h) < DBL_EPSILON)
		return -euler;
	return h > 1 / DBL_EPSILON ? log(h) - 1 : rmath_log_gamma_1p(h) / h;
}

/*
 * (ln Gamma(1 + 2h) - 2 ln Gamma(1 + h)) / h^2. The linear terms cancel, so near zero it is the
 * series of zeta(k) (2^k - 2) / k (-h)^(k - 2).
 */
static double
log_gamma_bend(double h)
{
	static const double series[] = {1.6449340668482264, 2 * 1.2020569031595942,
									3.5 * 1.0823232337111381, 6 * 1.0369277551433699};

	if (fabs(h) < 1e-4)
		return series[0] - h * (series[1] - h * (series[2] - h * series[3]));
	return 2 * (log_gamma_slope(2 * h) - log_gamma_slope(h)) / h;
}

Wide
power_variance(double h)
{
	double bend = log_gamma_bend(h);
	double log_ratio = bend * h * h;

	return wide_make(bend * relative_expm1(-log_ratio), log_ratio);
}
