/*
 * Rmath's pbeta serves the body of the distribution. Far in a tail its logarithm underflows or is
 * wrong, and with extreme shapes it prints warnings after millions of turns, so it gets neither.
 */
#include "math/incomplete.h"

#include "math/invert.h"
#include "math/rmath.h"
#include "math/saddlepoint.h"

/*
 * With one shape above this and the other below HUGE_SHAPE, the gamma limit is exact to rounding.
 */
#define GAMMA_LIMIT_FROM 1e30

/* With both shapes below this, all the probability is next to 0 or next to 1. */
#define TWO_POINTS_BELOW 1e-40

static Shares
shares_swapped(Shares at)
{
	return (Shares){at.y, at.x};
}

/*
 * a - (a + b) x, which is positive below the mean. It cancels near the mean, so the products keep
 * their rounding errors, and it starts from the smaller share, which is the exact one.
 */
static double
shortfall(Shares at, double a, double b)
{
	double x = at.x.value;
	double ax = a * x;
	double bx = b * x;

	if (at.y.value < x)
		return -shortfall(shares_swapped(at), b, a);
	if (x < DBL_MIN)
		return a - exp(log(b) + at.x.log);
	return (a - bx) - ax - (fma(a, x, -ax) + fma(b, x, -bx));
}

static double
beta_deviance(Shares at, double a, double b, double lambda)
{
	double log_sum = a + b < INFINITY ? log(a + b) : log(0.5 * a + 0.5 * b) + M_LN2;

	return deviance(a, -lambda, log_sum + at.x.log) + deviance(b, lambda, log_sum + at.y.log);
}

/* sqrt(ab / (a + b)), the standard deviation of the shortfall. */
static double
spread(double a, double b)
{
	double least = fmin(a, b);

	return sqrt(least) / sqrt(1 + least / fmax(a, b));
}

/* Loader's form, in which nothing cancels however large the shapes are. */
static Wide
term_from_deviance(double a, double b, double distance)
{
	double errors = stirling_error(a + b) - stirling_error(a) - stirling_error(b);

	return wide_make(spread(a, b), errors - LOG_ROOT_TWO_PI - distance);
}

Wide
beta_term(Shares at, double a, double b)
{
	return term_from_deviance(a, b, beta_deviance(at, a, b, shortfall(at, a, b)));
}

/* The term over the lower tail, in DiDonato and Morris's form, which does not cancel near x = 1. */
static double
lower_fraction(Shares at, double a, double b, double lambda)
{
	double x = at.x.value;
	Fraction fraction = fraction_start(a / (a + 1) * (lambda + 1));

	for (int m = 1; !fraction.done; m++)
	{
		double grown = a + (m - 1);
		double width = grown + m;
		double pull = m * ((b - m) * x / width);

		fraction_extend(&fraction, grown / width * (grown * x + b * x) * pull,
						m + pull + (a + m) / (width + 2) * (lambda + 1 + m * (1 + at.y.value)));
	}
	return fraction.value;
}

/* For x <= 1/2, so that Rmath's own 1 - x loses nothing. */
static Tails
body_tails(Logged x, double a, double b)
{
	bool low = x.value * (a + b) < a;
	Tails tails;

	if (x.value < TINY_ARGUMENT)
		return power_law_tails(body_tails(logged_of(TINY_ARGUMENT), a, b), x.log, a);
	if (fmax(a, b) < TWO_POINTS_BELOW)
		return (Tails){wide_divide(wide_of(b), wide_of(a + b)),
					   wide_divide(wide_of(a), wide_of(a + b))};
	if (a < TINY_SHAPE)
		return tiny_shape_tails(body_tails(x, TINY_SHAPE, b), a);
	if (b < TINY_SHAPE)
		return tails_swapped(tiny_shape_tails(tails_swapped(body_tails(x, a, TINY_SHAPE)), b));
	tails = tails_from_below(
		wide_of(rmath_beta_tail(x.value, a, b, low ? TAIL_LOWER : TAIL_UPPER, SCALE_PLAIN)));
	if (wide_value(tails.above) < LOPSIDED)
		tails.above =
			wide_of(rmath_beta_tail(x.value, a, b, low ? TAIL_UPPER : TAIL_LOWER, SCALE_PLAIN));
	return low ? tails : tails_swapped(tails);
}

/* -b ln(1 - x) has the gamma distribution of shape a. */
static Tails
gamma_limit_tails(Shares at, double a, double b)
{
	return gamma_tails(
		at.x.value < DBL_MIN ? logged_exp(log(b) + at.x.log) : logged_of(-b * at.y.log), a);
}

Tails
beta_tails(Shares at, double a, double b)
{
	double lambda = shortfall(at, a, b);
	double distance = beta_deviance(at, a, b, lambda);

	if (distance > FAR_DEVIANCE)
	{
		Wide term = term_from_deviance(a, b, distance);

		if (at.x.log == -INFINITY || (lambda > 0 && at.y.log > -INFINITY))
			return far_tails(term, lower_fraction(at, a, b, lambda));
		return tails_swapped(far_tails(term, lower_fraction(shares_swapped(at), b, a, -lambda)));
	}
	if (a > HUGE_SHAPE && b > HUGE_SHAPE)
		return saddlepoint_tails(distance, -lambda / spread(a, b),
								 2 * spread(a, b) * (1 / a - 1 / b));
	if (b > GAMMA_LIMIT_FROM)
		return gamma_limit_tails(at, a, b);
	if (a > GAMMA_LIMIT_FROM)
		return tails_swapped(gamma_limit_tails(shares_swapped(at), b, a));
	return at.x.value <= at.y.value ? body_tails(at.x, a, b)
									: tails_swapped(body_tails(at.y, b, a));
}

/* u = ln(x / y) - ln(a / b) */
static Shares
shares_at(double u, double a, double b)
{
	return shares_of_odds(logged_grown(logged_ratio(a, b), u));
}

static Probe
probe_beta(double u, const double *shapes)
{
	double a = shapes[0];
	double b = shapes[1];
	Shares at = shares_at(u, a, b);

	return (Probe){beta_tails(at, a, b), beta_term(at, a, b), shortfall(at, a, b)};
}

/* A normal approximation with its skewness, kept between the power laws that bound the tails. */
static double
first_guess(Tails level, double a, double b)
{
	double z = normal_inverse(level);
	double centre = logged_ratio(a, b).log;
	Shares mean = shares_at(0, a, b);
	double log_beta = a * mean.x.log + b * mean.y.log - wide_log(term_from_deviance(a, b, 0));
	double least = (wide_log_share(level.below, level.above) + log(a) + log_beta) / a - centre;
	double most = -(wide_log_share(level.above, level.below) + log(b) + log_beta) / b - centre;
	double plain = z / spread(a, b);
	double skew = (1 / b - 1 / a) * (z * z + 2) / 6;

	if (fabs(skew) < 0.5 * fabs(plain) + 0.5)
		plain += skew;
	return fmin(fmax(plain, least), most);
}

Shares
beta_inverse(Tails level, double a, double b)
{
	const double shapes[] = {a, b};

	return shares_at(invert_tails(probe_beta, shapes, level, first_guess(level, a, b)), a, b);
}
