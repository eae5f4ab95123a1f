#include "math/optimiser/cholesky.h"

#include <math.h>
#include <string.h>

#include "math/vector/simd.h"

#define LONG_VECTOR 24

/* Below this size an update takes microseconds. */
#define INTERRUPTIBLE_SIZE 64

/* Four sums at once, or each addition would wait for the last. */
double
dot(const double *a, const double *b, int count)
{
	double sums[4] = {0};
	int i = 0;

	if (count >= LONG_VECTOR)
		return vectors->dot(a, b, count);
	for (; i + 4 <= count; i += 4)
		for (int lane = 0; lane < 4; lane++)
			sums[lane] += a[i + lane] * b[i + lane];
	for (; i < count; i++)
		sums[0] += a[i] * b[i];
	return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void
add_multiple(double *sum, const double *term, double factor, int count)
{
	if (count >= LONG_VECTOR)
		vectors->add_multiple(sum, term, factor, count);
	else
		for (int i = 0; i < count; i++)
			sum[i] += factor * term[i];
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

/* Solves by L alone, for the entries from `first` on. */
static void
cholesky_forward(const Cholesky *factor, int first, double *vector)
{
	if (factor->count >= INTERRUPTIBLE_SIZE)
		check_interrupts();
	for (int i = first; i < factor->count; i++)
	{
		const double *row = &factor->lower[i * factor->n];

		vector[i] = (vector[i] - dot(row, vector, i)) / row[i];
	}
}

void
cholesky_solve(const Cholesky *factor, double *vector)
{
	cholesky_forward(factor, 0, vector);
	for (int i = factor->count - 1; i >= 0; i--)
	{
		const double *row = &factor->lower[i * factor->n];
		double solved = vector[i] / row[i];

		vector[i] = solved;
		add_multiple(vector, row, -solved, i);
	}
}

/* The new row's entries before `first` are in place. */
static double
add_from(Cholesky *factor, int first, int variable, double least)
{
	const double *source = &factor->matrix[variable * factor->n];
	int count = factor->count;
	double *row = &factor->lower[count * factor->n];
	double pivot;

	for (int j = first; j < count; j++)
		row[j] = source[factor->members[j]];
	cholesky_forward(factor, first, row);
	pivot = source[variable] + factor->ridge - dot(row, row, count);
	if (pivot > least)
	{
		row[count] = sqrt(pivot);
		factor->members[factor->count++] = variable;
	}
	return pivot;
}

double
cholesky_add(Cholesky *factor, int variable, double least)
{
	return add_from(factor, 0, variable, least);
}

/* Starts the rows of the next variables together, where the members are those before them. */
static void
start_rows(Cholesky *factor, double *panel)
{
	int n = factor->n;
	int count = factor->count;
	int width = n - count < PANEL_WIDTH ? n - count : PANEL_WIDTH;

	for (int j = 0; j < count; j++)
		for (int i = 0; i < PANEL_WIDTH; i++)
			panel[j * PANEL_WIDTH + i] = i < width ? factor->matrix[(count + i) * n + j] : 0;
	vectors->solve_lower(factor->lower, n, count, panel);
	for (int i = 0; i < width; i++)
		for (int j = 0; j < count; j++)
			factor->lower[(count + i) * n + j] = panel[j * PANEL_WIDTH + i];
}

double
cholesky_factorise(Cholesky *factor, double least)
{
	double *panel =
		factor->n > 2 * PANEL_WIDTH ? allocate(sizeof(double) * PANEL_WIDTH * factor->n) : NULL;
	double least_pivot = INFINITY;
	int first = 0;

	factor->count = 0;
	for (int i = 0; i < factor->n && factor->count == i; i++)
	{
		if (panel != NULL && i % PANEL_WIDTH == 0)
		{
			start_rows(factor, panel);
			first = i;
		}
		least_pivot = fmin(least_pivot, add_from(factor, first, i, least));
	}
	if (panel != NULL)
		release(panel);
	return factor->count == factor->n ? least_pivot : 0;
}

double
cholesky_inverse_form(const Cholesky *factor, double *vector)
{
	cholesky_forward(factor, 0, vector);
	return dot(vector, vector, factor->count);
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
