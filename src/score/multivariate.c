#include "score/multivariate.h"

#include "base/sort.h"
#include "forecast/draws.h"

/* Draws taken at once: few enough to stay in the cache, and to be summed in plain doubles. */
#define BLOCK 256

static inline double *
variable(JointDraws draws, int k)
{
	return draws.values + (size_t) k * draws.count;
}

static inline int
block_size(JointDraws draws, int first)
{
	return draws.count - first < BLOCK ? draws.count - first : BLOCK;
}

/* In four chains, which do not wait for one another. */
static double
sum_block(const double *terms, int count)
{
	double sums[4] = {0};
	int i = 0;

	for (; i + 4 <= count; i += 4)
		for (int chain = 0; chain < 4; chain++)
			sums[chain] += terms[i + chain];
	for (; i < count; i++)
		sums[0] += terms[i];
	return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Moves y to the origin, and scales by 2^-exponent so that no square overflows or underflows. */
static int
standardize_draws(JointDraws draws, const double *y)
{
	long double largest = 0;
	long double scale;
	int exponent;

	for (int k = 0; k < draws.n_variables; k++)
		for (int i = 0; i < draws.count; i++)
		{
			long double size = fabsl((long double) variable(draws, k)[i] - y[k]);

			check_interrupts_at(i + k);
			largest = size > largest ? size : largest;
		}
	frexpl(largest, &exponent);
	scale = ldexpl(1, -exponent);
	for (int k = 0; k < draws.n_variables; k++)
		for (int i = 0; i < draws.count; i++)
		{
			check_interrupts_at(i + k);
			variable(draws, k)[i] = (double) (((long double) variable(draws, k)[i] - y[k]) * scale);
		}
	return exponent;
}

/* The sum of the distances from draw `from`, or from the origin if that is -1, to the later draws.
 */
static long double
distances_onward(JointDraws draws, int from)
{
	long double sum = 0;

	for (int first = from + 1; first < draws.count; first += BLOCK)
	{
		int size = block_size(draws, first);
		double squares[BLOCK];

		for (int i = 0; i < size; i++)
			squares[i] = 0;
		for (int k = 0; k < draws.n_variables; k++)
		{
			const double *x = variable(draws, k) + first;
			double centre = from < 0 ? 0 : variable(draws, k)[from];

			check_interrupts_at(k + 1);
			for (int i = 0; i < size; i++)
				squares[i] += (x[i] - centre) * (x[i] - centre);
		}
		for (int i = 0; i < size; i++)
			squares[i] = sqrt(squares[i]);
		sum += sum_block(squares, size);
		check_interrupts();
	}
	return sum;
}

double
score_energy(JointDraws draws, const double *y)
{
	long double between = 0;
	long double score;
	int exponent;

	for (int k = 0; k < draws.n_variables; k++)
		if (isinf(y[k]))
			return INFINITY;
	if (draws.n_variables == 1)
	{
		sort_numbers(draws.values, draws.count);
		return draws_crps(draws.values, draws.count, y[0], false);
	}

	exponent = standardize_draws(draws, y);
	for (int i = 0; i + 1 < draws.count; i++)
		between += distances_onward(draws, i);
	score = (distances_onward(draws, -1) - between / draws.count) / draws.count;
	return (double) ldexpl(fmaxl(score, 0), exponent);
}

/* The sum of |a - b|^power, which may overflow. */
static double
sum_powers(const double *a, const double *b, int count, double power)
{
	double terms[BLOCK];

	for (int i = 0; i < count; i++)
		terms[i] = fabs(a[i] - b[i]);
	if (power == 0.5)
		for (int i = 0; i < count; i++)
			terms[i] = sqrt(terms[i]);
	else if (power == 2)
		for (int i = 0; i < count; i++)
			terms[i] *= terms[i];
	else if (power != 1)
		for (int i = 0; i < count; i++)
			terms[i] = pow(terms[i], power);
	return sum_block(terms, count);
}

static long double
long_power(double a, double b, double power)
{
	return a == b ? 0 : powl(fabsl((long double) a - b), power);
}

/* The mean of |X_j - X_k|^power, less that of the outcome. */
static long double
variogram_error(JointDraws draws, const double *y, int j, int k, double power)
{
	const double *a = variable(draws, j);
	const double *b = variable(draws, k);
	double observed = sum_powers(y + j, y + k, 1, power);
	long double sum = 0;

	for (int first = 0; first < draws.count; first += BLOCK)
	{
		check_interrupts();
		sum += sum_powers(a + first, b + first, block_size(draws, first), power);
	}
	if (isfinite(sum) && isfinite(observed))
		return sum / draws.count - observed;

	sum = 0;
	for (int i = 0; i < draws.count; i++)
	{
		check_interrupts_at(i);
		if (fabsl((long double) a[i] - b[i]) != fabsl((long double) y[j] - y[k]))
			sum += long_power(a[i], b[i], power) - long_power(y[j], y[k], power);
	}
	return isnan(sum) ? INFINITY : sum / draws.count;
}

double
score_variogram(JointDraws draws, const double *y, double power)
{
	long double sum = 0;

	for (int j = 0; j < draws.n_variables; j++)
		for (int k = 0; k < j; k++)
			sum += long_square(variogram_error(draws, y, j, k, power));
	return (double) (2 * sum);
}
