/*
 * Rmath's pgamma serves the body of the distribution. It takes neither an argument that has
 * underflowed nor shapes near the ends of the doubles, and its logarithm has no digits to spare for
 * the ratio of density to tail, so the far tails are continued fractions here.
 */
#include "math/incomplete.h"

#include "math/invert.h"
#include "math/rmath.h"
#include "math/saddlepoint.h"

static double
gamma_deviance(Logged z, double a)
{
	return deviance(a, z.value - a, z.log);
}

/* Loader's form, in which nothing cancels however large a is. */
static Wide
term_from_deviance(double a, double distance)
{
	return wide_make(sqrt(a), -LOG_ROOT_TWO_PI - stirling_error(a) - distance);
}

Wide
gamma_term(Logged z, double a)
{
	return term_from_deviance(a, gamma_deviance(z, a));
}

/* The term over the lower tail, for z well below a: the beta function's fraction as b grows. */
static double
lower_fraction(double z, double a)
{
	Fraction fraction = fraction_start(a / (a + 1) * (a - z + 1));

	for (int m = 1; !fraction.done; m++)
	{
		double width = a + (2 * m - 1);

		fraction_extend(&fraction, (a + (m - 1)) / width * (z / width) * m * z,
						m + m * (z / width) + (a + m) / (width + 2) * (a - z + 1 + 2 * m));
	}
	return fraction.value;
}

/* The term over the upper tail, for z well above a: Legendre's fraction. */
static double
upper_fraction(double z, double a)
{
	Fraction fraction = fraction_start(z - a + 1);

	for (int m = 1; !fraction.done; m++)
		fraction_extend(&fraction, m * (a - m), z - a + 1 + 2 * m);
	return fraction.value;
}

static Tails
body_tails(double z, double a)
{
	Tail side = z < a ? TAIL_LOWER : TAIL_UPPER;
	Tails tails;

	if (a < TINY_SHAPE)
		return tiny_shape_tails(body_tails(z, TINY_SHAPE), a);
	tails = tails_from_below(wide_of(rmath_gamma_tail(z, a, side, SCALE_PLAIN)));
	if (wide_value(tails.above) < LOPSIDED)
		tails.above = wide_of(rmath_gamma_tail(z, a, z < a ? TAIL_UPPER : TAIL_LOWER, SCALE_PLAIN));
	return side == TAIL_LOWER ? tails : tails_swapped(tails);
}

Tails
gamma_tails(Logged z, double a)
{
	double distance = gamma_deviance(z, a);

	if (distance > FAR_DEVIANCE)
	{
		Wide term = term_from_deviance(a, distance);

		if (z.value < a)
			return far_tails(term, lower_fraction(z.value, a));
		return tails_swapped(far_tails(term, upper_fraction(z.value, a)));
	}
	if (a > HUGE_SHAPE)
		return saddlepoint_tails(distance, (z.value - a) / sqrt(a), 2 / sqrt(a));
	if (z.value < TINY_ARGUMENT)
		return power_law_tails(body_tails(TINY_ARGUMENT, a), z.log, a);
	return body_tails(z.value, a);
}

/* u = ln(z / a) */
static Probe
probe_gamma(double u, const double *shapes)
{
	double a = shapes[0];
	Logged z = logged_grown(logged_of(a), u);

	return (Probe){gamma_tails(z, a), gamma_term(z, a), a - z.value};
}

Logged
gamma_inverse(Tails level, double a)
{
	double cube_root = normal_inverse(level) / (3 * sqrt(a)) - 1 / (9 * a);
	double least = wide_log_share(level.below, level.above) / a + log_gamma_slope(a) - log(a);

	/* Wilson and Hilferty's approximation, or the power law that bounds the lower tail. */
	double guess = cube_root > -1 ? fmax(3 * log1p(cube_root), least) : least;

	return logged_grown(logged_of(a), invert_tails(probe_gamma, &a, level, guess));
}
