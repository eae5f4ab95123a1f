/*
 * A narrow mass is integrated over t = ln(u / (1 - u)). There the density is log-concave, so it is
 * nearly constant over any interval that holds a small share of both tails.
 */
#include "math/beta_interval.h"

#include "math/incomplete.h"
#include "math/rmath.h"

/* P(U <= u) and P(U > u), where `at` holds u and 1 - u. */
static Tails
beta_transform(Tails at, double alpha, double beta)
{
	if (wide_is_zero(at.below))
		return (Tails){WIDE_ZERO, WIDE_ONE};
	if (wide_is_zero(at.above))
		return (Tails){WIDE_ONE, WIDE_ZERO};
	return beta_tails(shares_of_tails(at), alpha, beta);
}

/* The shapes that fitted pools have, for which the plain formula keeps its digits. */
static bool
beta_is_moderate(double alpha, double beta)
{
	return alpha >= 0.2 && alpha <= 8 && beta >= 0.2 && beta <= 8;
}

/* A query applies one model to row after row. */
static double
moderate_log_beta(double alpha, double beta)
{
	static double kept[3];

	if (kept[0] != alpha || kept[1] != beta)
	{
		kept[2] = rmath_log_beta(alpha, beta);
		kept[0] = alpha;
		kept[1] = beta;
	}
	return kept[2];
}

static Wide
density_at_zero(double alpha, double beta)
{
	return wide_of(alpha < 1 ? INFINITY : alpha == 1 ? beta : 0);
}

Wide
beta_density(Tails at, double alpha, double beta)
{
	if (wide_is_zero(at.below))
		return density_at_zero(alpha, beta);
	if (wide_is_zero(at.above))
		return density_at_zero(beta, alpha);
	if (beta_is_moderate(alpha, beta))
		return wide_exp((alpha - 1) * wide_log(at.below) + (beta - 1) * wide_log(at.above) -
						moderate_log_beta(alpha, beta));
	return wide_divide(beta_term(shares_of_tails(at), alpha, beta),
					   wide_multiply(at.below, at.above));
}

/* The mean density of t over [start, start + width]. */
static Wide
mean_term(double start, double width, double alpha, double beta)
{
	Wide sum = WIDE_ZERO;

	for (int i = 0; i < GAUSS_POINTS; i++)
	{
		Shares at = shares_of_odds(logged_exp(start + width * gauss_nodes[i]));

		sum = wide_add(sum, wide_scale(beta_term(at, alpha, beta), gauss_weights[i]));
	}
	return sum;
}

/*
 * Only tiny shapes leave little mass in a long stretch of t. The density bends near t = 0 and is
 * a plain exponential far from it, so the panels grow with their distance from zero.
 */
static Wide
long_mass(double start, double end, double alpha, double beta)
{
	Wide sum = WIDE_ZERO;

	while (start < end)
	{
		double stop = fmin(end, start + fmax(1, fabs(start) / 2));

		sum = wide_add(sum, wide_scale(mean_term(start, stop - start, alpha, beta), stop - start));
		start = stop;
	}
	return sum;
}

/* `start` and `end` are the transforms of the interval's ends. */
static Wide
beta_mass(Slice of, Tails start, Tails end, double alpha, double beta)
{
	Wide mass = mass_between(start, end);
	Wide width;
	double from;

	if (wide_is_zero(of.mass))
		return WIDE_ZERO;
	if (wide_is_zero(of.below) || wide_is_zero(of.above) || !mass_is_narrow(mass, start, end))
		return mass;

	width = log_odds_width(of);
	from = log_odds(slice_start(of));
	if (wide_value(width) > 1)
		return long_mass(from, log_odds(slice_end(of)), alpha, beta);
	return wide_multiply(width, mean_term(from, wide_value(width), alpha, beta));
}

Slice
beta_interval(Slice of, double alpha, double beta)
{
	Tails start = beta_transform(slice_start(of), alpha, beta);
	Tails end;

	if (wide_is_zero(of.mass))
		return (Slice){start.below, WIDE_ZERO, start.above};
	end = beta_transform(slice_end(of), alpha, beta);
	return (Slice){start.below, beta_mass(of, start, end, alpha, beta), end.above};
}
