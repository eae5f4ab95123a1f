#include "math/vector/fraction.h"

#include "math/rmath.h"
#include "math/special.h"

#define LEAST_SHAPE 0.05
#define LARGEST_GAMMA_SHAPE 3e3
#define LARGEST_BETA_SHAPE 1e3

#define KEPT_FRACTIONS 4

typedef void (*NextTerms)(double *terms, double a, double b, int n);

/* Lists terms until both fractions have settled at the border, where `t` is their argument. */
static bool
list_terms(Fraction *fraction, NextTerms next, const double *t)
{
	double ratios[2] = {1, 1};
	double changes[2] = {1, 1};
	int settled = 0;

	for (int n = 0; n < MAX_FRACTION_TERMS && settled < 2; n++)
	{
		next(fraction->terms[n], fraction->a, fraction->b, n);
		for (int tail = TAIL_LOWER; tail <= TAIL_UPPER; tail++)
		{
			ratios[tail] = 1 / (1 + fraction->terms[n][tail] * t[tail] * ratios[tail]);
			changes[tail] *= ratios[tail] - 1;
		}
		settled = fabs(changes[0]) + fabs(changes[1]) < 2e-15 ? settled + 1 : 0;
		fraction->n_terms = n + 1;
	}
	return settled == 2;
}

/* The lower tail's argument is x, and the upper's 1 / x. */
static void
next_gamma_terms(double *terms, double a, double unused, int n)
{
	int m = (n + 1) / 2;

	terms[TAIL_LOWER] = (n % 2 == 0 ? -(a + m) : m) / ((a + n) * (a + n + 1));
	terms[TAIL_UPPER] = n % 2 == 0 ? m + 1 - a : m;
}

bool
gamma_fraction(Fraction *fraction, double shape)
{
	if (shape < LEAST_SHAPE || shape > LARGEST_GAMMA_SHAPE)
		return false;
	fraction->a = fraction->b = shape;
	fraction->log_factor = 0.5 * log(shape) - LOG_ROOT_TWO_PI - stirling_error(shape);
	fraction->border = shape + 3;
	return list_terms(fraction, next_gamma_terms,
					  (double[]){fraction->border, 1 / fraction->border});
}

static double
beta_fraction_term(double a, double b, int n)
{
	int m = (n + 1) / 2;

	return (n % 2 == 0 ? -(a + m) * (a + b + m) : m * (b - m)) / ((a + n) * (a + n + 1));
}

static void
next_beta_terms(double *terms, double a, double b, int n)
{
	terms[TAIL_LOWER] = beta_fraction_term(a, b, n);
	terms[TAIL_UPPER] = beta_fraction_term(b, a, n);
}

const Fraction *
beta_fraction(double a, double b)
{
	static Fraction kept[KEPT_FRACTIONS];
	static unsigned made;
	Fraction *fraction;

	if (!(a >= LEAST_SHAPE && b >= LEAST_SHAPE && a <= LARGEST_BETA_SHAPE &&
		  b <= LARGEST_BETA_SHAPE))
		return NULL;
	for (fraction = kept; fraction < kept + KEPT_FRACTIONS; fraction++)
		if (fraction->a == a && fraction->b == b)
			return fraction->n_terms > 0 ? fraction : NULL;

	fraction = &kept[made++ % KEPT_FRACTIONS];
	fraction->a = a;
	fraction->b = b;
	fraction->log_factor = -rmath_log_beta(a, b);
	fraction->border = (a + 1) / (a + b + 2);
	if (!list_terms(fraction, next_beta_terms, (double[]){fraction->border, 1 - fraction->border}))
		fraction->n_terms = 0;
	return fraction->n_terms > 0 ? fraction : NULL;
}
