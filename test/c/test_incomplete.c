/*
 * The incomplete gamma and beta functions over all the doubles. A step of 1 in a shape moves a
 * known amount from one tail to the other, which ties each method to its neighbors.
 */
#include "math/incomplete.h"
#include "harness.h"
#include "random_forecast.h"

#define CASES 100000

/* Often within a few dozen standard deviations of the mode of a logarithm, else anywhere. */
static Logged
draw_argument(Logged centre, double least_shape)
{
	double value = centre.value * exp(random_normal() * 10 / sqrt(fmax(least_shape, 1)));

	return logged_of(isnormal(value) && random_below(3) > 0 ? value : any_positive());
}

static bool
agree(Wide a, Wide b)
{
	return wide_log(a) == wide_log(b) ||
		   fabs(wide_log(a) - wide_log(b)) <= 1e-10 * fmax(1, fabs(wide_log(a)) / 100);
}

static bool
sums_to_one(Tails tails)
{
	return fabs(wide_value(tails.below) + wide_value(tails.above) - 1) < 1e-12;
}

static bool
step_holds(Tails at, Tails next, Wide term, double a)
{
	Wide moved = wide_divide(term, wide_of(a));

	return agree(at.below, wide_add(next.below, moved)) &&
		   agree(next.above, wide_add(at.above, moved));
}

/* Where adding 1 rounds, the step is not 1, unless the shape is too small to matter. */
static bool
can_step(double a)
{
	return a < 1e3 || (a + 1) - a == 1;
}

static void
sweep_gamma(void)
{
	for (int i = 0; i < CASES; i++)
	{
		double a = any_positive();
		Logged z = draw_argument(logged_of(a), a);
		Tails at = gamma_tails(z, a);

		CHECK(sums_to_one(at) &&
				  (!can_step(a) || step_holds(at, gamma_tails(z, a + 1), gamma_term(z, a), a)),
			  "shape %.17g at %.17g", a, z.value);
	}
}

static void
sweep_beta(void)
{
	for (int i = 0; i < CASES; i++)
	{
		double a = any_positive();
		double b = any_positive();
		Logged odds = draw_argument(logged_ratio(a, b), fmin(a, b));
		Shares x = shares_of_odds(odds);
		Tails at = beta_tails(x, a, b);

		CHECK(sums_to_one(at) &&
				  (!can_step(a) || step_holds(at, beta_tails(x, a + 1, b), beta_term(x, a, b), a)),
			  "shapes %.17g and %.17g at odds %.17g", a, b, odds.value);
	}
}

static void
gamma_steps_quietly(void)
{
	check_quiet(sweep_gamma);
}

static void
beta_steps_quietly(void)
{
	check_quiet(sweep_beta);
}

/* As the shape a goes to zero, the upper tail at 1 is a times the exponential integral E1(1). */
static void
smallest_shape_keeps_its_tail(void)
{
	double expected = log(DBL_TRUE_MIN) + log(0.21938393439552027);

	CHECK_NEAR(wide_log(gamma_tails(logged_of(1), DBL_TRUE_MIN).above), expected, 0, 1e-11,
			   "gamma");
	CHECK_NEAR(wide_log(beta_tails(shares_of(1e-15), DBL_TRUE_MIN, 1e15).above), expected, 0, 1e-11,
			   "beta");
}

void
run_tests(void)
{
	RUN(gamma_steps_quietly);
	RUN(beta_steps_quietly);
	RUN(smallest_shape_keeps_its_tail);
}
