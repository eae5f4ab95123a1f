/* The Cholesky factor on every kernel, at sizes on both sides of a whole number of panels. */
#include <math.h>

#include "math/optimiser/cholesky.h"
#include "math/vector/simd.h"
#include "harness.h"

static const int sizes[] = {1, 5, 32, 33, 48, 49, 79};

/* Its diagonal dominates, so it is positive definite. */
static double *
random_matrix(int n)
{
	double *matrix = allocate(sizeof(double) * n * n);

	for (int i = 0; i < n; i++)
		for (int j = 0; j <= i; j++)
			matrix[i * n + j] = matrix[j * n + i] = random_uniform() - 0.5 + (i == j) * n;
	return matrix;
}

static void
check_solution(int n)
{
	Cholesky factor = cholesky_create(random_matrix(n), n);
	double *x = allocate(n * sizeof(double));
	double *image = allocate_zeros(n * sizeof(double));
	double form = 0;

	for (int i = 0; i < n; i++)
		x[i] = random_normal();
	for (int i = 0; i < n; i++)
	{
		for (int j = 0; j < n; j++)
			image[i] += factor.matrix[i * n + j] * x[j];
		form += x[i] * image[i];
	}
	CHECK(cholesky_factorise(&factor, 0) > 0, "a factor of size %d", n);
	CHECK_NEAR(cholesky_inverse_form(&factor, allocate_copy(image, n * sizeof(double))), form,
			   1e-13, 0, "the form of size %d", n);
	cholesky_solve(&factor, image);
	for (int i = 0; i < n; i++)
		CHECK_NEAR(image[i], x[i], 0, 1e-13, "entry %d of %d", i, n);
}

static void
solves(void)
{
	for (SimdLevel level = SIMD_PORTABLE; level <= simd_best(); level++)
	{
		simd_choose(level);
		for (int i = 0; i < COUNT_OF(sizes); i++)
			check_solution(sizes[i]);
	}
}

static void
stops_at_a_negative_pivot(void)
{
	for (int i = 0; i < COUNT_OF(sizes); i++)
	{
		int n = sizes[i];
		int bad = random_below(n);
		double *matrix = random_matrix(n);
		Cholesky factor = cholesky_create(matrix, n);

		matrix[bad * n + bad] = -1;
		CHECK(cholesky_factorise(&factor, 0) == 0 && factor.count == bad, "at %d of %d", bad, n);
	}
}

void
run_tests(void)
{
	RUN(solves);
	RUN(stops_at_a_negative_pivot);
}
