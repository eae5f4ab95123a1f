#include "math/optimiser/cholesky.h"

#include <math.h>
#include <string.h>

#include "math/vector/simd.h"

#define LONG_DOT 24

/* Below this size an update takes microseconds. */
#define INTERRUPTIBLE_SIZE 64

/* Four sums at once, or each addition would wait for the last. */
double
dot(const double *a, const double *b, int count)
{
	double sums[4] = {0};
	int i = 0;

	if (count >= LONG_DOT)
		return vectors->dot(a, b, count);
	for (; i + 4 <= count; i += 4)
		for (int lane = 0; lane < 4; lane++)
			sums[lane] += a[i + lane] * b[i + lane];
	for (; i < count; i++)
		sums[0] += a[i] * b[i];
	return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

Cholesky
cholesky_create(const double *matrix, int n)
{
	return (Cholesky){.matrix = matrix,
					  .n = n,
					  .members = allocate(n * sizeof(int)),
					  .lower = allocate((size_t) n * n * sizeof(double))};
}

void
cholesky_release(Cholesky *factor)
{
	release(factor->members);
	release(factor->lower);
}

/* Solves by L alone. */
static void
cholesky_forward(const Cholesky *factor, double *vector)
{
	if (factor->count >= INTERRUPTIBLE_SIZE)
		check_interrupts();
	for (int i = 0; i < factor->count; i++)
	{
		const double *row = &factor->lower[i * factor->n];

		vector[i] = (vector[i] - dot(row, vector, i)) / row[i];
	}
}

void
cholesky_solve(const Cholesky *factor, double *vector)
{
	cholesky_forward(factor, vector);
	for (int i = factor->count - 1; i >= 0; i--)
	{
		const double *row = &factor->lower[i * factor->n];
		double solved = vector[i] / row[i];

		vector[i] = solved;
		for (int j = 0; j < i; j++)
			vector[j] -= row[j] * solved;
	}
}

double
cholesky_add(Cholesky *factor, int variable, double least)
{
	const double *source = &factor->matrix[variable * factor->n];
	int count = factor->count;
	double *row = &factor->lower[count * factor->n];
	double pivot;

	for (int j = 0; j < count; j++)
		row[j] = source[factor->members[j]];
	cholesky_forward(factor, row);
	pivot = source[variable] + factor->ridge - dot(row, row, count);
	if (pivot > least)
	{
		row[count] = sqrt(pivot);
		factor->members[factor->count++] = variable;
	}
	return pivot;
}

/* The later rows move up, each with one entry too many, which Givens rotations take away. */
void
cholesky_remove(Cholesky *factor, int place)
{
	int n = factor->n;
	double *lower = factor->lower;

	factor->count--;
	for (int i = place; i < factor->count; i++)
	{
		factor->members[i] = factor->members[i + 1];
		memcpy(&lower[i * n], &lower[(i + 1) * n], (i + 2) * sizeof(double));
	}
	for (int j = place; j < factor->count; j++)
	{
		const double *diagonal = &lower[j * n + j];
		double length = sqrt(dot(diagonal, diagonal, 2));
		double cosine = diagonal[0] / length;
		double sine = diagonal[1] / length;

		for (int i = j; i < factor->count; i++)
		{
			double *pair = &lower[i * n + j];
			double first = pair[0];

			pair[0] = cosine * first + sine * pair[1];
			pair[1] = cosine * pair[1] - sine * first;
		}
	}
}
