/* Three methods, each used where it is both accurate and quick. */
#include "check/kolmogorov.h"

#include <math.h>

#include "math/sum.h"
#include "base/host.h"
#include "math/rmath.h"

/* Beyond this n d^2, the chance of crossing both bounds is under 1e-9 of that of crossing one. */
#define FAR_TAIL 3.5

/* Durbin's recursion takes about 100 n^1.5 steps; the error of the expansion falls like 1/n^2. */
#define MAX_EXACT_CASES 1000

/* 1/24! is too small to matter. */
#define BAND_WIDTH 24

/* Birnbaum and Tingey's sum for the one-sided statistic. Its terms are binomial probabilities. */
static double
one_sided_tail(int n, double d)
{
	Sum sum = {0};

	for (int j = 0; j < n; j++)
	{
		double p = d + (double) j / n;

		if (p >= 1)
			break;
		sum_add(&sum, exp(rmath_beta_log_density(p, j + 1, n - j + 1)) / p);
		check_interrupts_at(j);
	}
	return sum.value * d / (n + 1);
}

/* Durbin's matrix of order m, BAND_WIDTH numbers a row: item r of row i is in column i + 1 - r. */
static double *
durbin_matrix(int m, double h)
{
	double *matrix = allocate_zeros(m * BAND_WIDTH * sizeof(double));

	for (int i = 0; i < m; i++)
	{
		double factorial = 1;

		for (int r = 0; r < BAND_WIDTH && r <= i + 1; r++, factorial *= r)
		{
			int edges = (r == i + 1) + (i == m - 1);
			double item = edges == 0 ? 1 : 1 - edges * pow(h, r);

			if (edges == 2 && h > 0.5)
				item += pow(2 * h - 1, m);
			matrix[i * BAND_WIDTH + r] = item / factorial;
		}
	}
	return matrix;
}

/*
 * The middle item of the matrix's nth power, times n!/n^n. That factor goes in step by step, so the
 * vector stays above exp(-n/e).
 */
static double
durbin_cdf(int n, double d)
{
	int k = (int) (n * d) + 1;
	int m = 2 * k - 1;
	double *matrix = durbin_matrix(m, k - n * d);
	double *vector = allocate_zeros((m + 1) * sizeof(double));
	double *next = allocate_zeros((m + 1) * sizeof(double));

	vector[k - 1] = 1;
	for (int step = 1; step <= n; step++)
	{
		double *last = vector;

		for (int i = 0; i < m; i++)
		{
			double sum = 0;

			for (int r = 0; r < BAND_WIDTH && r <= i + 1; r++)
				sum += matrix[i * BAND_WIDTH + r] * last[i + 1 - r];
			next[i] = sum * step / n;
		}
		vector = next;
		next = last;
	}
	return vector[k - 1];
}

/* Pelz and Good's expansion in powers of 1/sqrt(n), for z = d sqrt(n) up to about 2. */
static double
pelz_good_cdf(int n, double z)
{
	double z2 = z * z;
	double z4 = z2 * z2;
	double z6 = z4 * z2;
	double term[4] = {0};
	double root_n = sqrt(n);

	for (int k = 12; k >= 1; k--)
	{
		double a = M_PI * M_PI * (k - 0.5) * (k - 0.5);
		double b = M_PI * M_PI * k * k;
		double odd = exp(-a / (2 * z2));
		double even = exp(-b / (2 * z2));
		double second = 6 * z6 + 2 * z4 + a * (2 * z4 - 5 * z2 + a * (1 - 2 * z2));
		double third = -30 * z6 - 90 * z4 * z4 +
					   a * (135 * z4 - 96 * z6 + a * (212 * z4 - 60 * z2 + a * (5 - 30 * z2)));

		term[0] += odd / z;
		term[1] += odd * (a - z2) / (6 * z4);
		term[2] += odd * second / (72 * z6 * z) - even * b / (36 * z2 * z);
		term[3] += odd * third / (6480 * z6 * z4) + even * b * (3 * z2 - b) / (216 * z6);
	}
	return sqrt(2 * M_PI) * (term[0] + (term[1] + (term[2] + term[3] / root_n) / root_n) / root_n);
}

double
kolmogorov_p_value(int n, double d)
{
	double p;

	/* No sample gives less, though the spread-out PIT of a point mass can. */
	if (n * d <= 0.5)
		return 1;
	if (d >= 0.5 || n * d * d >= FAR_TAIL)
		p = 2 * one_sided_tail(n, d);
	else
		p = 1 - (n <= MAX_EXACT_CASES ? durbin_cdf(n, d) : pelz_good_cdf(n, d * sqrt(n)));
	return fmin(fmax(p, 0), 1);
}
