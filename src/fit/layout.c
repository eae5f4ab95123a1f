#include "fit/layout.h"

#include <float.h>

#include "base/require.h"
#include "math/optimiser/cholesky.h"

static const Variable usual_shape = {VARIABLE_POSITIVE, 1e-12, 1e12};

/* A name may be in the track record alone. */
static void
mark_likely_names(const Rows *rows, bool *is_likely)
{
	for (int chain = 0; chain < MAX_ROW_FORMS; chain++)
		for (const RowBlock *block = rows->chains[chain].head; block != NULL; block = block->next)
			for (int column = 0; column < block->width; column++)
				is_likely[block->columns[column].id] = true;
}

int
components_of(const Rows *rows, const char ***names)
{
	const ComponentNames *known = &rows->names;
	bool is_likely[MAX_IDS] = {false};
	int count = 0;

	*names = NULL;
	if (rows->length != BY_NAME)
		return rows->length;
	if (rows->options.weighting == WEIGHTS_FIXED)
	{
		*names = allocate_copy(rows->options.weights.names,
							   rows->options.weights.count * sizeof(char *));
		return rows->options.weights.count;
	}
	*names = allocate(known->count * sizeof(char *));
	mark_likely_names(rows, is_likely);
	for (int place = 0; place < known->count; place++)
		if (is_likely[known->order[place]])
			(*names)[count++] = known->entries[known->order[place]].name;
	return count;
}

Freedom
last_stage(const FitOptions *options)
{
	if (has_no_shapes(options))
		return SHAPES_HELD;
	return options->spread_per_component ? SHAPES_FREE : SHAPES_COMMON;
}

static int
count_shapes(const FitOptions *options, int count, Freedom freedom)
{
	const WeightFit *fit = options->method->fit;

	if (!link_normalizes(options->link))
		return 1;
	if (freedom == SHAPES_FREE && options->spread_per_component)
		return count;
	return freedom == SHAPES_HELD && fit->scores_unshaped ? 0 : fit->n_shapes;
}

static int
count_free_shapes(const Layout *layout, Freedom freedom)
{
	if (freedom == SHAPES_HELD || (!link_normalizes(layout->point.link) && layout->n_shares == 0 &&
								   !layout->options->free_sum))
		return 0;
	return layout->options->symmetric ? 1 : layout->point.n_shapes;
}

/* The sum of given weights is a generalized pool's shape. */
static void
fix_weights(Layout *layout)
{
	const FitOptions *options = layout->options;
	Point *point = &layout->point;
	double sum = 0;

	for (int i = 0; i < point->n_components; i++)
	{
		const double *given =
			option_value_for(&options->weights, i, layout->names != NULL ? layout->names[i] : NULL);

		point->weights[i] = given != NULL ? *given : options->weighting == WEIGHTS_EQUAL;
		sum += point->weights[i];
	}
	normalize_shares("weights", point->weights, point->n_components);
	memcpy(point->shares, point->weights, point->n_components * sizeof(double));
	if (!link_normalizes(point->link) && options->weighting == WEIGHTS_FIXED)
		layout->shape_unit = sum;
}

static void
list_variables(Layout *layout, const double *appearances)
{
	Variable range = layout->options->method->fit->shape_range;
	bool hold_unseen = appearances != NULL && layout->options->shrinkage == 0;

	layout->variables = allocate(layout->n * sizeof(Variable));
	for (int share = 0; share < layout->n_shares; share++)
		layout->variables[share] = (Variable){hold_unseen ? VARIABLE_FIXED : VARIABLE_SHARE};
	for (int i = 0; i < layout->point.n_components; i++)
	{
		layout->group_sizes[layout->group_of[i]]++;
		if (hold_unseen && layout->n_shares > 0 && appearances[i] > 0)
			layout->variables[layout->group_of[i]].kind = VARIABLE_SHARE;
	}
	for (int i = layout->n_shares; i < layout->n; i++)
		layout->variables[i] = range.kind == VARIABLE_POSITIVE ? range : usual_shape;
}

Layout *
layout_create(const FitOptions *options, int count, const char *const *names,
			  const double *appearances, Freedom freedom)
{
	Layout *layout = allocate(sizeof(Layout));
	int n_shapes = count_shapes(options, count, freedom);
	double *numbers = allocate((2 * count + n_shapes) * sizeof(double));
	int *groups = allocate_zeros(2 * sizeof(int) * count);
	int n_groups = options_groups(options, count, names, groups);

	*layout = (Layout){.options = options,
					   .names = names,
					   .n_shares = options->weighting == WEIGHTS_FITTED ? n_groups : 0,
					   .group_of = groups,
					   .group_sizes = groups + count,
					   .shape_unit = 1,
					   .sums = objective_create(count + n_shapes)};
	layout->point = (Point){.n_components = count,
							.weights = numbers,
							.shares = numbers + count,
							.group_of = groups,
							.weights_vary = layout->n_shares > 1,
							.n_shapes = n_shapes,
							.shapes = numbers + 2 * count,
							.link = options->link};
	layout->n = layout->n_shares + count_free_shapes(layout, freedom);
	list_variables(layout, appearances);
	if (layout->n_shares == 0)
		fix_weights(layout);
	return layout;
}

void
layout_release(Layout *layout)
{
	release(layout->point.weights);
	release(layout->group_of);
	release(layout->variables);
	objective_release(&layout->sums);
	release(layout);
}

double *
layout_neutral(const Layout *layout)
{
	double *x = allocate(layout->n * sizeof(double));
	int members = 0;

	for (int share = 0; share < layout->n_shares; share++)
	{
		x[share] = layout->variables[share].kind == VARIABLE_SHARE ? layout->group_sizes[share] : 0;
		members += (int) x[share];
	}
	for (int i = 0; i < layout->n; i++)
		x[i] = i < layout->n_shares ? x[i] / members : 1;
	return x;
}

void
layout_place(Layout *layout, const double *x)
{
	Point *point = &layout->point;

	for (int i = 0; layout->n_shares > 0 && i < point->n_components; i++)
	{
		point->shares[i] = x[layout->group_of[i]];
		point->weights[i] = point->shares[i] / layout->group_sizes[layout->group_of[i]];
	}
	for (int shape = 0; shape < point->n_shapes; shape++)
	{
		int variable = layout_variable(layout, point->n_components + shape);

		point->shapes[shape] = layout->shape_unit * (variable >= 0 ? x[variable] : 1);
	}
}

void
layout_settle_idle_spreads(Layout *layout, const Objective *at, double *x)
{
	const Point *point = &layout->point;
	double log_mean = 0;

	if (!layout->options->spread_per_component)
		return;
	layout_place(layout, x);
	for (int i = 0; i < point->n_components; i++)
		log_mean += point->weights[i] * log(x[layout->n_shares + i]);
	for (int i = 0; i < point->n_components; i++)
	{
		int spread = layout->n_shares + i;

		if (point->weights[i] == 0 && at->gradient[spread] == 0 &&
			at->hessian[spread * layout->n + spread] == 0)
			x[spread] = exp(log_mean);
	}
}

/* Of a weight, or of a shape's logarithm, by its variable. */
static double
derivative_of(const Layout *layout, const double *x, int parameter, int variable)
{
	return parameter < layout->point.n_components ? 1.0 / layout->group_sizes[variable]
												  : 1 / x[variable];
}

static void
add_by_variables(const Layout *layout, const double *x, Objective *at)
{
	const Objective *sums = &layout->sums;
	int count = layout->point.n_components;
	int n = count + layout->point.n_shapes;
	int first = layout->point.weights_vary ? 0 : count;
	bool is_ungrouped = layout->n_shares == count;

	for (int i = first; i < n && layout_variable(layout, i) >= 0; i++)
	{
		int a = layout_variable(layout, i);
		double by_a = derivative_of(layout, x, i, a);

		at->gradient[a] += by_a * sums->gradient[i];
		if (i >= count)
			at->hessian[a * layout->n + a] -= by_a * by_a * sums->gradient[i];
		else if (sums->set_scale[i] < at->set_scale[a])
			at->set_scale[a] = sums->set_scale[i];
		if (is_ungrouped && i < count)
		{
			add_multiple(&at->hessian[i * layout->n], &sums->hessian[i * n], 1, i + 1);
			continue;
		}
		for (int j = first; j <= i; j++)
		{
			int b = layout_variable(layout, j);
			double term = by_a * derivative_of(layout, x, j, b) * sums->hessian[i * n + j];

			at->hessian[a > b ? a * layout->n + b : b * layout->n + a] +=
				a == b && i != j ? 2 * term : term;
		}
	}
}

void
layout_add_rows(Layout *layout, Likelihood *likelihood, const double *x, Objective *at)
{
	layout_place(layout, x);
	objective_clear(&layout->sums, layout->point.n_components + layout->point.n_shapes);
	likelihood_add(likelihood, &layout->point, &layout->sums);
	at->value += layout->sums.value;
	at->rounding += layout->sums.rounding;
	add_by_variables(layout, x, at);
}

static double
add_shape_shrinkage(const Layout *layout, const double *x, Objective *at)
{
	double strength = layout->shape_shrinkage;
	double sum = 0;

	for (int shape = 0; strength > 0 && shape < layout->point.n_shapes; shape++)
	{
		int i = layout_variable(layout, layout->point.n_components + shape);
		double logarithm = i >= 0 ? log(x[i]) : 0;

		sum -= strength / 2 * logarithm * logarithm;
		if (at == NULL || i < 0)
			continue;
		at->gradient[i] -= strength * logarithm / x[i];
		at->hessian[i * layout->n + i] -= strength * (1 - logarithm) / x[i] / x[i];
	}
	return sum;
}

/* The excesses k w - 1 sum to zero, and are taken out so that the terms cannot cancel. */
double
layout_add_shrinkage(const Layout *layout, double shrinkage, const double *x, Objective *at)
{
	double sum = add_shape_shrinkage(layout, x, at);

	for (int i = 0; shrinkage > 0 && i < layout->n_shares; i++)
	{
		double equal = (double) layout->group_sizes[i] / layout->point.n_components;
		double ratio = x[i] / equal;

		sum +=
			shrinkage * equal * (ratio < 0.5 ? log(ratio) + 1 - ratio : rmath_log1pmx(ratio - 1));
		if (at == NULL)
			continue;
		at->rounding += 4 * DBL_EPSILON * shrinkage * equal * fabs(ratio - 1);
		at->gradient[i] += shrinkage * (equal - x[i]) / x[i];
		at->hessian[i * layout->n + i] -= shrinkage / ratio / x[i];
		for (int j = 0; j <= i; j++)
			at->hessian[i * layout->n + j] += shrinkage;
	}
	if (at != NULL)
		at->value += sum;
	return sum;
}
