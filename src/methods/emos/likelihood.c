/*
 * A case's score depends on the variables through its location m, the logarithm s of its scale, and
 * any df. Each term T(z), at z = (y - m) / exp(s), adds to the derivatives by those, and dot
 * products with the design's columns finish the chain rule.
 */
#include "methods/emos/likelihood.h"

#include <float.h>

#include "math/sum.h"
#include "math/vector/simd.h"
#include "methods/emos/terms.h"

/* What a score has derivatives by: the two equations, and ln df. */
#define BY_DF 2

typedef double ByRow[CHUNK_ROWS];

/* The weighted scores of a chunk's cases. */
typedef struct Scores
{
	ByRow value;
	ByRow size; /* of the terms in it */
	ByRow slopes[3];
	ByRow bends[3][3]; /* the lower triangle */
} Scores;

struct Workspace
{
	int count;
	ByRow weight;
	ByRow inside; /* 0 for a censored outcome, and otherwise 1 */
	ByRow z;
	ByRow z_bound;
	ByRow log_scale;
	ByRow rate;
	ByRow ones;
	ByRow product;
	TermPoints points;
	Term term;
	Scores scores;
	BetaShapes half_df;
	double columns[]; /* of both bases */
};

EmosLikelihood
emos_likelihood(const Design *design)
{
	const EmosOptions *options = &design->cases->options;
	int n_columns = design->bases[0].n_columns + design->bases[1].n_columns;
	Workspace *work = allocate(sizeof(Workspace) + n_columns * sizeof(ByRow));

	for (int i = 0; i < CHUNK_ROWS; i++)
		work->ones[i] = 1;
	work->points.half_df = &work->half_df;
	return (EmosLikelihood){design, options->family, options->by_crps, 1, work};
}

static double *
columns_of(const EmosLikelihood *likelihood, int by)
{
	Workspace *work = likelihood->workspace;

	if (by == BY_DF)
		return work->ones;
	return work->columns + by * likelihood->design->bases[EQUATION_LOCATION].n_columns * CHUNK_ROWS;
}

/* Finds the standard scores of the outcomes and the bound. False if a scale is too small. */
static bool
standardize(const EmosLikelihood *likelihood, const Chunk *chunk, const double *x)
{
	const Design *design = likelihood->design;
	const EmosOptions *options = &design->cases->options;
	Workspace *work = likelihood->workspace;
	double *const linear[2] = {work->z, work->log_scale};
	const double *residuals = work->columns + design->bases[EQUATION_LOCATION].rank * CHUNK_ROWS;
	double least = log(design->precision);
	bool is_resolved = true;

	work->count = chunk->count;
	for (int by = 0; by < 2; by++)
	{
		basis_fill(&design->bases[by], chunk, columns_of(likelihood, by));
		vectors->combine(linear[by], columns_of(likelihood, by),
						 x + first_variable(design, (Equation) by), design->bases[by].rank,
						 CHUNK_ROWS);
	}
	for (int i = 0; i < work->count; i++)
	{
		work->weight[i] = chunk_case(chunk, i)->weight * design->weight_factor;
		work->rate[i] = -work->log_scale[i];
		is_resolved &= work->log_scale[i] >= least;
	}
	vectors->exp(work->rate, work->rate, work->count);
	for (int i = 0; i < work->count; i++)
	{
		work->z[i] = (residuals[i] - work->z[i]) * work->rate[i];
		work->inside[i] = 1;
	}
	for (int i = 0; options->bound != BOUND_NONE && i < work->count; i++)
	{
		double excess = chunk_case(chunk, i)->y - options->lower;

		work->z_bound[i] = work->z[i] - excess / design->unit * work->rate[i];
		work->inside[i] = excess > 0 || options->bound == BOUND_TRUNCATED;
	}
	return is_resolved;
}

static void
add_df_derivatives(Workspace *work, double sign)
{
	const Term *term = &work->term;
	Scores *scores = &work->scores;

	for (int i = 0; i < work->count; i++)
	{
		double share = work->points.share[i];

		scores->slopes[BY_DF][i] += share * term->df_slope[i];
		scores->bends[BY_DF][0][i] -= share * term->df_cross[i] * sign * work->rate[i];
		scores->bends[BY_DF][1][i] -= share * term->df_cross[i] * work->points.z[i];
		scores->bends[BY_DF][BY_DF][i] += share * term->df_bend[i];
	}
}

/* Adds T(sign z) for each case, times its weight and its factor: inside, or at a censoring bound.
 */
static void
add_term(const EmosLikelihood *likelihood, TermFunction function, double sign, const double *z,
		 double inside, double at_bound)
{
	Workspace *work = likelihood->workspace;
	const Term *term = &work->term;
	Scores *scores = &work->scores;

	work->points.count = work->count;
	for (int i = 0; i < work->count; i++)
	{
		work->points.share[i] = work->weight[i] * (work->inside[i] != 0 ? inside : at_bound);
		work->points.z[i] = work->points.share[i] != 0 ? sign * z[i] : 0;
	}
	function(&work->term, &work->points);
	for (int i = 0; i < work->count; i++)
	{
		double at = work->points.z[i];
		double rate = sign * work->rate[i];
		double value = work->points.share[i] * term->value[i];
		double slope = work->points.share[i] * term->slope[i];
		double bend = work->points.share[i] * term->bend[i];

		scores->value[i] += value;
		scores->size[i] += fabs(value) + fabs(slope * at);
		scores->slopes[0][i] -= slope * rate;
		scores->slopes[1][i] -= slope * at;
		scores->bends[0][0][i] += bend * rate * rate;
		scores->bends[1][0][i] += (slope + bend * at) * rate;
		scores->bends[1][1][i] += (slope + bend * at) * at;
	}
	if (likelihood->family == ERRORS_STUDENT_T)
		add_df_derivatives(work, sign);
}

static void
score_by_log(const EmosLikelihood *likelihood, const ErrorTerms *terms, Bound bound)
{
	Workspace *work = likelihood->workspace;
	Scores *scores = &work->scores;

	add_term(likelihood, terms->log_density, 1, work->z, 1, 0);
	if (bound == BOUND_CENSORED)
		add_term(likelihood, terms->log_cdf, 1, work->z, 0, 1);
	if (bound == BOUND_TRUNCATED)
		add_term(likelihood, terms->log_cdf, -1, work->z_bound, -1, 0);
	for (int i = 0; i < work->count; i++)
	{
		double share = work->weight[i] * work->inside[i];

		scores->value[i] -= share * work->log_scale[i];
		scores->size[i] += share * fabs(work->log_scale[i]);
		scores->slopes[1][i] -= share;
	}
}

/* The scale times the integrals of F^2 from the bound to z, and of (1 - F)^2 beyond z. */
static void
score_by_crps(const EmosLikelihood *likelihood, const ErrorTerms *terms, Bound bound)
{
	Workspace *work = likelihood->workspace;
	Scores *scores = &work->scores;

	add_term(likelihood, terms->squared_cdf, -1, work->z, -1, -1);
	add_term(likelihood, terms->squared_cdf, 1, work->z, -1, 0);
	if (bound == BOUND_CENSORED)
		add_term(likelihood, terms->squared_cdf, 1, work->z_bound, 1, 0);
	for (int i = 0; i < work->count; i++)
	{
		double scale = 1 / work->rate[i];

		scores->bends[0][0][i] *= scale;
		scores->bends[1][0][i] = scale * (scores->bends[1][0][i] + scores->slopes[0][i]);
		scores->bends[1][1][i] =
			scale * (scores->bends[1][1][i] + 2 * scores->slopes[1][i] + scores->value[i]);
		scores->slopes[0][i] *= scale;
		scores->slopes[1][i] = scale * (scores->slopes[1][i] + scores->value[i]);
		scores->value[i] *= scale;
		scores->size[i] *= scale;
	}
}

/* Asks for one part of a chunk ahead of time, so that memory is read while sums are taken. */
static void
prefetch_part(const Chunk *chunk, int part, int n_parts)
{
	for (int row = part * chunk->count / n_parts; row < (part + 1) * chunk->count / n_parts; row++)
	{
		__builtin_prefetch(chunk_case(chunk, row));
		__builtin_prefetch((const char *) chunk_case(chunk, row) + 64);
	}
}

static void
chain_rule(const EmosLikelihood *likelihood, const Chunk *upcoming, Objective *at)
{
	const Design *design = likelihood->design;
	Workspace *work = likelihood->workspace;
	int n = count_variables(likelihood);
	int starts[] = {0, first_variable(design, EQUATION_SCALE), df_variable(design), n};

	for (int by = 0; by < 3; by++)
		for (int i = starts[by]; i < starts[by + 1]; i++)
		{
			const double *column = columns_of(likelihood, by) + (i - starts[by]) * CHUNK_ROWS;

			prefetch_part(upcoming, i, n);
			at->gradient[i] += vectors->dot(column, work->scores.slopes[by], work->count);
			for (int other = 0; other <= by; other++)
			{
				const double *next = columns_of(likelihood, other);

				for (int row = 0; row < work->count; row++)
					work->product[row] = column[row] * work->scores.bends[by][other][row];
				for (int j = starts[other]; j < starts[other + 1] && j <= i;
					 j++, next += CHUNK_ROWS)
					at->hessian[i * n + j] += vectors->dot(work->product, next, work->count);
			}
		}
}

/* From derivatives by ln df to those by the last variable, which is 1 / df. */
static void
change_to_inverse_df(Objective *at, int n, double inverse)
{
	double *row = at->hessian + (n - 1) * n;

	for (int j = 0; j < n - 1; j++)
		row[j] /= -inverse;
	row[n - 1] = (row[n - 1] + at->gradient[n - 1]) / (inverse * inverse);
	at->gradient[n - 1] /= -inverse;
}

void
emos_evaluate(void *context, const double *x, Objective *at)
{
	const EmosLikelihood *likelihood = context;
	const EmosCases *cases = likelihood->design->cases;
	Workspace *work = likelihood->workspace;
	bool has_df = likelihood->family == ERRORS_STUDENT_T;
	int n = count_variables(likelihood);
	Sum value = {0};
	Chunk chunk;

	if (has_df)
		beta_shapes_set(&work->half_df, (double[]){0.5 / x[n - 1], 0.5});
	for (int64_t i = 0; (chunk = chunk_at(cases, likelihood->stride, i)).count > 0; i++)
	{
		if (!standardize(likelihood, &chunk, x) || !isfinite(value.value))
		{
			at->value = -INFINITY;
			return;
		}
		memset(&work->scores, 0, sizeof work->scores);
		(likelihood->by_crps ? score_by_crps : score_by_log)(
			likelihood, &error_terms[likelihood->family], cases->options.bound);
		sum_add(&value, vectors->dot(work->scores.value, work->ones, work->count));
		at->rounding += 8 * DBL_EPSILON * vectors->dot(work->scores.size, work->ones, work->count);
		chunk = chunk_at(cases, likelihood->stride, i + 1);
		chain_rule(likelihood, &chunk, at);
	}
	at->value = value.value;
	if (has_df)
		change_to_inverse_df(at, n, x[n - 1]);
}
