#include "methods/emos/design.h"

#include <float.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <stddef.h>
#include <string.h>

#include "base/sort.h"
#include "math/vector/simd.h"

/* A predictor is dependent if earlier ones leave no more than this share of its spread. */
#define DEPENDENT_SHARE 1e-8

/* Relative to the size of the terms: what rounding explains, and the scale of an exact fit. */
#define ROUNDING (4 * DBL_EPSILON)
#define EXACT_SCALE 0x1p-36

#define CENTRE_SAMPLE 255

#define Y_PLACE ((int) (offsetof(EmosCase, y) / sizeof(double)))

Chunk
chunk_at(const EmosCases *cases, int64_t stride, int64_t position)
{
	int64_t first = position * CHUNK_ROWS * stride;
	int64_t left = (cases->queue.count - first + stride - 1) / stride;

	check_interrupts();
	if (first >= cases->queue.count)
		return (Chunk){0};
	return (Chunk){queue_at(&cases->queue, first), stride * cases->queue.record_bytes,
				   (int) (left < CHUNK_ROWS ? left : CHUNK_ROWS)};
}

static double
number_of(const EmosCases *cases, int64_t row, int place)
{
	return ((const double *) queue_at(&cases->queue, row))[place];
}

/* The factor is a power of two and the centre one of the values, so little or nothing is rounded.
 */
static Scaled
scale_column(const EmosCases *cases, int64_t stride, int place)
{
	double sample[CENTRE_SAMPLE];
	int64_t count = cases->queue.count;
	int n_sampled = (int) (count < CENTRE_SAMPLE ? count : CENTRE_SAMPLE);
	double centre;
	double reach = 0;
	double factor;

	for (int i = 0; i < n_sampled; i++)
		sample[i] = number_of(cases, i * count / n_sampled, place);
	sort_numbers(sample, n_sampled);
	centre = sample[n_sampled / 2];
	for (int64_t row = 0; row < count; row += stride)
	{
		check_interrupts_at(row);
		reach = fmax(reach, fabs(number_of(cases, row, place) / 2 - centre / 2));
	}
	reach = reach > 0 ? reach : centre != 0 ? fabs(centre) : 1;
	factor = ldexp(1, -ilogb(fmax(reach, DBL_MIN)));
	return (Scaled){place, factor, centre * factor};
}

static void
fill_scaled(const Basis *basis, const Chunk *chunk, double *columns)
{
	for (int row = 0; row < CHUNK_ROWS; row++)
		columns[row] = 1;
	for (int j = 1; j < basis->n_columns; j++)
	{
		Scaled scaled = basis->columns[j];
		double *column = columns + j * CHUNK_ROWS;
		const char *number = chunk->first + scaled.place * sizeof(double);
		size_t step = chunk->step;
		int count = chunk->count;

#pragma GCC unroll 4
		for (int row = 0; row < count; row++, number += step)
			column[row] = *(const double *) number * scaled.factor - scaled.shift;
		for (int row = count; row < CHUNK_ROWS; row++)
			column[row] = column[0];
	}
}

void
basis_fill(const Basis *basis, const Chunk *chunk, double *columns)
{
	fill_scaled(basis, chunk, columns);
	for (int r = basis->n_columns - 1; r >= 0; r--)
		vectors->combine(columns + r * CHUNK_ROWS, columns, basis_row(basis, r), r + 1, CHUNK_ROWS);
}

/* Leaves the R of the matrix's QR in its first rows. */
static void
triangulate(gsl_matrix *matrix)
{
	double reflections[MAX_COLUMNS];
	gsl_vector_view tau = gsl_vector_view_array(reflections, matrix->size2);

	check_interrupts();
	gsl_linalg_QR_decomp(matrix, &tau.vector);
	for (size_t i = 1; i < matrix->size2; i++)
		memset(gsl_matrix_ptr(matrix, i, 0), 0, i * sizeof(double));
}

/* Each chunk goes under the R of those before it. In the result, R'R holds mean products. */
static gsl_matrix
factor_columns(const Design *design, const Basis *basis, int64_t stride)
{
	int n = basis->n_columns;
	double *columns = allocate(sizeof(double) * n * CHUNK_ROWS);
	double *stack = allocate_zeros(sizeof(double) * n * (n + CHUNK_ROWS));
	gsl_matrix r = gsl_matrix_view_array(stack, n, n).matrix;
	Chunk chunk;

	for (int64_t i = 0; (chunk = chunk_at(design->cases, stride, i)).count > 0; i++)
	{
		gsl_matrix_view stacked = gsl_matrix_view_array(stack, n + chunk.count, n);

		fill_scaled(basis, &chunk, columns);
		for (int row = 0; row < chunk.count; row++)
		{
			double root = sqrt(chunk_case(&chunk, row)->weight * design->weight_factor);

			for (int j = 0; j < n; j++)
				stack[(n + row) * n + j] = root * columns[j * CHUNK_ROWS + row];
		}
		triangulate(&stacked.matrix);
	}
	release(columns);
	gsl_matrix_scale(&r, 1 / fabs(stack[0]));
	return r;
}

/* The root mean square of a column: about its mean, and as it was given, in its scaled unit. */
static double
spread_of(gsl_matrix *r, int j)
{
	gsl_vector_view below_mean = gsl_matrix_subcolumn(r, j, 1, j);

	return gsl_blas_dnrm2(&below_mean.vector);
}

static double
size_of(gsl_matrix *r, const Basis *basis, int j)
{
	double mean = gsl_matrix_get(r, 0, j) * gsl_matrix_get(r, 0, 0);

	return hypot(spread_of(r, j), mean + basis->columns[j].shift);
}

/* The size of the terms in the regression of a column on those before it, which rounding scales. */
static double
size_of_terms(gsl_matrix *r, const Basis *basis, int j)
{
	double slopes[MAX_COLUMNS];
	gsl_vector_view solution = gsl_vector_view_array(slopes, j);
	gsl_matrix_view earlier = gsl_matrix_submatrix(r, 0, 0, j, j);
	double size = size_of(r, basis, j);

	for (int i = 0; i < j; i++)
		slopes[i] = gsl_matrix_get(r, i, j);
	gsl_blas_dtrsv(CblasUpper, CblasNoTrans, CblasNonUnit, &earlier.matrix, &solution.vector);
	for (int i = 1; i < j; i++)
		size += fabs(slopes[i]) * size_of(r, basis, i);
	return size;
}

/* No pivoting: of two predictors that say the same, the earlier one stays. */
static void
drop_dependent(gsl_matrix *r, Basis *basis)
{
	for (int j = 1; j < basis->rank;)
	{
		if (fabs(gsl_matrix_get(r, j, j)) >
			DEPENDENT_SHARE * spread_of(r, j) + ROUNDING * size_of_terms(r, basis, j))
		{
			j++;
			continue;
		}
		basis->rank--;
		basis->n_columns--;
		for (int i = j; i < basis->n_columns; i++)
		{
			basis->columns[i] = basis->columns[i + 1];
			gsl_matrix_swap_columns(r, i, i + 1);
		}
		r->size2--;
		triangulate(r);
		r->size1--;
	}
}

/* Sets the unit of the residuals, which R's last entry then is. */
static void
measure_residuals(Design *design, gsl_matrix *r, const Basis *basis)
{
	int last = basis->rank;
	double *residual = gsl_matrix_ptr(r, last, last);
	double size = size_of_terms(r, basis, last);

	design->is_exact = fabs(*residual) <= 4 * ROUNDING * size;
	if (design->is_exact)
		*residual = EXACT_SCALE * (size > 0 ? size : 1);
	design->unit = fabs(*residual) / basis->columns[last].factor;
	design->precision = ROUNDING * size / fabs(*residual);
}

/* Each orthonormal column grows with its own scaled one. */
static void
invert(gsl_matrix *r, Basis *basis)
{
	int n = basis->n_columns;

	basis->transform = allocate_zeros(sizeof(double) * n * n);
	for (int j = 0; j < n; j++)
	{
		gsl_vector_view row = gsl_vector_view_array(basis->transform + j * n, n);

		basis->transform[j * n + j] = copysign(1, gsl_matrix_get(r, j, j));
		gsl_blas_dtrsv(CblasUpper, CblasNoTrans, CblasNonUnit, r, &row.vector);
	}
}

static bool
make_basis(Design *design, Equation equation, int64_t stride)
{
	const int *counts = design->cases->counts;
	Basis *basis = &design->bases[equation];
	gsl_matrix r;

	basis->n_columns = 1;
	for (int i = 0; i < counts[equation]; i++)
		basis->columns[basis->n_columns++] =
			scale_column(design->cases, stride, predictor_place(design->cases, equation, i));
	basis->rank = basis->n_columns;
	if (equation == EQUATION_LOCATION)
		basis->columns[basis->n_columns++] = scale_column(design->cases, stride, Y_PLACE);

	r = factor_columns(design, basis, stride);
	drop_dependent(&r, basis);
	if (equation == EQUATION_LOCATION)
		measure_residuals(design, &r, basis);
	invert(&r, basis);
	release(r.data);
	return stride == 1 || (basis->rank == counts[equation] + 1 && !design->is_exact);
}

bool
design_make(Design *design, const EmosCases *cases, int64_t stride)
{
	double largest = DBL_MIN;

	for (int64_t row = 0; row < cases->queue.count; row += stride)
	{
		check_interrupts_at(row);
		largest = fmax(largest, ((const EmosCase *) queue_at(&cases->queue, row))->weight);
	}
	design->cases = cases;
	design->weight_factor = ldexp(1, -ilogb(largest));
	return make_basis(design, EQUATION_LOCATION, stride) &&
		   make_basis(design, EQUATION_SCALE, stride);
}
