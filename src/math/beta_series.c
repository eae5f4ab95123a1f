/*
 * P(U <= u) = u^a (1 - u)^b / (a B(a, b)) times the series of (a + b)_n / (a + 1)_n u^n, whose
 * terms are positive. It is summed for u <= 1/2, and with the shapes swapped for the other half.
 */
#include "math/beta_series.h"

#include <math.h>

#include "math/simd.h"

/* The shapes (0.2, 8) need 85. */
#define MAX_TERMS 128

typedef struct Series
{
	double a;
	double b;
	int count;
	double terms[MAX_TERMS];
} Series;

double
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

static void
prepare_series(Series *series, double a, double b)
{
	double term = 1 / a;
	double power = a;

	if (series->a == a && series->b == b)
		return;
	*series = (Series){a, b};
	for (int n = 0; n < MAX_TERMS && term * power > 1e-16; n++)
	{
		series->terms[series->count++] = term;
		term *= (a + b + n) / (a + 1 + n);
		power *= 0.5;
	}
}

/* Horner's rule, four terms to a pass over the points, so that the passes are vectorised. */
static void
sum_series(const Series *series, const double *restrict u, int count, double *restrict sums)
{
	for (int i = 0; i < count; i++)
		sums[i] = 0;
	for (int n = (series->count - 1) & ~3; n >= 0 && count > 0; n -= 4)
	{
		const double *t = series->terms + n;

		for (int i = 0; i < count; i++)
			sums[i] = t[0] + u[i] * (t[1] + u[i] * (t[2] + u[i] * (t[3] + u[i] * sums[i])));
	}
}

void
moderate_beta_tails(double alpha, double beta, Tail tail, const double *below, const double *above,
					int count, double *tails)
{
	static Series series[2];
	double log_beta = moderate_log_beta(alpha, beta);
	double front[BETA_SERIES_POINTS];
	double other[BETA_SERIES_POINTS];
	int n_lower = 0;

	prepare_series(&series[TAIL_LOWER], alpha, beta);
	prepare_series(&series[TAIL_UPPER], beta, alpha);
	while (n_lower < count && below[n_lower] <= 0.5)
		n_lower++;
	sum_series(&series[TAIL_LOWER], below, n_lower, tails);
	sum_series(&series[TAIL_UPPER], above + n_lower, count - n_lower, tails + n_lower);

	vector_log(front, below, count);
	vector_log(other, above, count);
	for (int i = 0; i < count; i++)
		front[i] = alpha * front[i] + beta * other[i] - log_beta;
	vector_exp(front, front, count);
	for (int i = 0; i < count; i++)
	{
		double summed = tails[i] * front[i];

		tails[i] = (i < n_lower) == (tail == TAIL_LOWER) ? summed : 1 - summed;
	}
}
