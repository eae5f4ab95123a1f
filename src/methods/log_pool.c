/*
 * The logarithmic pool of classes. With S the sum of the weights, d a component's log odds of a
 * class against the outcome, and m their weighted mean, a row scores -ln(sum of exp(S m)) over the
 * classes. So its derivatives are means and covariances under the pool's own probabilities.
 */
#include <float.h>

#include "fit/likelihood/by_row.h"
#include "fit/weight_fit.h"
#include "forecast/classes.h"
#include "math/vector/simd.h"

/* One row, with its present components and the classes that none of them rules out. */
typedef struct ClassRow
{
	int row;
	int count;
	int columns[MAX_COMPONENTS];
	int n_classes;
	int pitch;
	double *odds;  /* d, by component */
	double *means; /* m */
	double *probs; /* the pool's */
	double *spare;
} ClassRow;

/* Returns the number of classes that it kept at the front, or 0 if the point is ruled out. */
static int
drop_ruled_out(Batch *batch, const ClassRow *at)
{
	int kept = 0;

	for (int c = 0; c < at->pitch; c++)
	{
		bool in_set[MAX_COMPONENTS];
		bool is_possible = true;

		for (int i = 0; i < at->count; i++)
			is_possible &= at->odds[i * at->pitch + c] > -INFINITY;
		if (is_possible)
		{
			for (int i = 0; kept < c && i < at->count; i++)
				at->odds[i * at->pitch + kept] = at->odds[i * at->pitch + c];
			kept++;
			continue;
		}

		/* Any positive weight on a component that rules it out gives its share to the others. */
		memset(in_set, 0, batch->width * sizeof(bool));
		for (int i = 0; i < at->count; i++)
			in_set[at->columns[i]] = at->odds[i * at->pitch + c] == -INFINITY;
		if (!keep_set_positive(batch, at->row, in_set))
			return 0;
	}
	return kept;
}

/* Fills in the means and the probabilities, and returns the score. */
static double
pool_classes(const Batch *batch, ClassRow *at)
{
	double sum_of_weights = batch->point->shapes[0];
	int top = 0;
	double others = 0;

	memset(at->means, 0, at->n_classes * sizeof(double));
	for (int i = 0; i < at->count; i++)
	{
		double weight = batch->weights[batch_place(batch, at->columns[i], at->row)];

		for (int c = 0; c < at->n_classes; c++)
			at->means[c] += weight * at->odds[i * at->pitch + c];
	}
	for (int c = 1; c < at->n_classes; c++)
		top = at->means[c] > at->means[top] ? c : top;
	for (int c = 0; c < at->n_classes; c++)
		at->probs[c] = sum_of_weights * (at->means[c] - at->means[top]);
	vectors->exp(at->probs, at->probs, at->n_classes);
	for (int c = 0; c < at->n_classes; c++)
		others += c != top ? at->probs[c] : 0;
	for (int c = 0; c < at->n_classes; c++)
		at->probs[c] /= 1 + others;
	return -sum_of_weights * at->means[top] - log1p(others);
}

/* Takes their mean from the classes' values, and returns it. */
static double
centre(const ClassRow *at, double *values)
{
	double mean = vectors->dot(values, at->probs, at->n_classes);

	for (int c = 0; c < at->n_classes; c++)
		values[c] -= mean;
	return mean;
}

/* Makes a dot product with `spare` the covariance with these centred values, times a factor. */
static void
prepare_covariance(ClassRow *at, const double *values, double factor)
{
	for (int c = 0; c < at->n_classes; c++)
		at->spare[c] = factor * at->probs[c] * values[c];
}

static void
add_derivatives(Batch *batch, ClassRow *at)
{
	double sum_of_weights = batch->point->shapes[0];
	double slope = -batch->case_weights[at->row] * sum_of_weights;
	double bend = slope * sum_of_weights;
	int shape = batch->point->n_components;
	int n = at->n_classes;
	double gradients[MAX_COMPONENTS];
	double norms[MAX_COMPONENTS];
	double mean = centre(at, at->means);

	prepare_covariance(at, at->means, bend);
	batch->sums->gradient[shape] += slope * mean;
	batch_add_hessian(batch, shape, shape, slope * mean + vectors->dot(at->spare, at->means, n));

	for (int i = 0; batch->point->weights_vary && i < at->count; i++)
	{
		int position = batch->positions[at->columns[i]];
		double *features = at->odds + i * at->pitch;

		check_interrupts();
		norms[i] = batch->norms[batch_place(batch, at->columns[i], at->row)];
		gradients[i] = slope * norms[i] * (centre(at, features) - mean);
		for (int c = 0; c < n; c++)
			features[c] = (features[c] - at->means[c]) * norms[i];
		prepare_covariance(at, features, bend);

		batch->sums->gradient[position] += gradients[i];
		batch_add_hessian(batch, shape, position,
						  gradients[i] + vectors->dot(at->spare, at->means, n));
		for (int j = 0; j <= i; j++)
			batch_add_hessian(batch, position, batch->positions[at->columns[j]],
							  vectors->dot(at->spare, at->odds + j * at->pitch, n) -
								  norms[j] * gradients[i] - norms[i] * gradients[j]);
	}
}

/* Turns the table into log odds against y. False if a component gives y no chance. */
static bool
take_odds(ClassTable *table, int count, double y)
{
	int outcome = class_of(table, y);

	for (int i = 0; i < count; i++)
	{
		double *logs = table->log_probs + i * table->n_classes;
		double at_y = outcome >= 0 ? logs[outcome] : -INFINITY;

		if (at_y == -INFINITY)
			return false;
		for (int c = 0; c < table->n_classes; c++)
			logs[c] -= at_y;
	}
	return true;
}

static void
add_row(Batch *batch, ClassRow *at, const Dist *const *present)
{
	double weight = batch->case_weights[at->row];
	ClassTable table = class_table(present, at->count);

	at->pitch = table.n_classes;
	at->odds = table.log_probs;
	at->n_classes =
		take_odds(&table, at->count, row_number(batch, 1, at->row)) ? drop_ruled_out(batch, at) : 0;
	if (at->n_classes == 0)
		batch->sums->value = -INFINITY;
	else
	{
		double score;
		double size = 0;

		at->means = allocate(3 * sizeof(double) * at->n_classes);
		at->probs = at->means + at->n_classes;
		at->spare = at->probs + at->n_classes;
		score = pool_classes(batch, at);
		for (int c = 0; c < at->n_classes; c++)
			size += at->probs[c] * fabs(at->means[c]);
		batch->sums->value += weight * score;
		batch->sums->rounding +=
			8 * DBL_EPSILON * weight * (batch->point->shapes[0] * size - score);
		add_derivatives(batch, at);
		release(at->means);
	}
	class_table_release(&table);
}

static int
score_classes(Batch *batch)
{
	const Dist *present[MAX_COMPONENTS];
	ClassRow at;

	for (at.row = 0; at.row < batch->count; at.row++)
	{
		at.count = 0;
		for (int i = 0; batch->case_weights[at.row] > 0 && i < batch->width; i++)
			if (cell_number(batch, i, 0, at.row) != ABSENT)
			{
				present[at.count] = cell_forecast(batch->cells[i] + at.row, batch->stride);
				at.columns[at.count++] = i;
			}
		check_interrupts();
		if (at.count > 0)
			add_row(batch, &at, present);
	}
	return 0;
}

/* zero; zero; the forecast | y */
static const RowForm class_rows = {3, 2, score_classes, .linked = true, .holds_forecasts = true};

static bool
log_pool_reduce(Link link, const Dist *const *present, double y, Reduced *row)
{
	ClassTable table = class_table(present, row->count);
	int outcome = class_of(&table, y);
	int n_possible = 0;

	for (int i = 0; i < row->count; i++)
	{
		n_possible += outcome >= 0 && table.log_probs[i * table.n_classes + outcome] > -INFINITY;
		row->cells[0][i] = row->cells[1][i] = 0;
	}
	class_table_release(&table);
	if (n_possible > 0 && n_possible < row->count)
		fail_with(
			FAIL_DATA, format_text("One component gives the outcome %s no chance.", number_text(y)),
			"Give every class a small probability, as with greatest(p, 0.001), or use tlp_fit.",
			"a forecaster's certainty makes an outcome impossible in the log pool");
	row->form = &class_rows;
	row->row[1] = y;
	return n_possible > 0;
}

static Dist *
log_pool_of(const Model *model, DistArg *args)
{
	return log_pool(args[0], args[1]);
}

/* Its weights and their sum are fitted as in the logit pool, which it is for two classes. */
static const WeightFit log_pool_fit = {
	.link = LINK_LOGIT,
	.reduce = log_pool_reduce,
	.row_forms = {&class_rows},
	.reads_beyond_y = true,
	.candidates = {{"{\"shape_shrinkage\": 1}", CASES_CLASSES}},
};

const Method log_pool_method = {
	.name = "log_pool",
	.parameters = {WEIGHT_FOR_EACH},
	.has_free_sum = true,
	.predictor = POOL_PREDICTOR,
	.pool = log_pool_of,
	.fit = &log_pool_fit,
};
