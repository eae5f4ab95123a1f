/*
 * BMA in two stages: a regression for each group of members, and then the weights and sigma, which
 * are those of a spread-adjusted pool of unit normals at the corrected forecasts.
 */
#include "methods/bma/bma.h"

#include "base/require.h"
#include "math/special.h"
#include "methods/dress/dress.h"
#include "methods/slp/slp.h"

/* A member that never appears is taken at its word. */
static const Line identity = {.slope = 1, .intercept_error = NAN, .slope_error = NAN};

/* Fills in each member's line, and returns how many different ones were fitted. */
static int
fit_lines(const BmaCases *cases, Line *lines)
{
	int count = cases->n_members;
	int *group_of = allocate(count * sizeof(int));
	int n_groups = options_groups(&cases->options, count, NULL, group_of);
	Regression *regressions = allocate_zeros(n_groups * sizeof(Regression));
	int *sizes = allocate_zeros(n_groups * sizeof(int));
	int n_fitted = 0;

	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const BmaCase *at = queue_at(&cases->queue, row);

		check_interrupts();
		for (int i = 0; i < count; i++)
			if (!isnan(at->members[i]))
				regression_add(&regressions[group_of[i]], at->members[i], at->y, at->weight);
	}

	for (int i = 0; i < count; i++)
		if (sizes[group_of[i]]++ == 0 && regressions[group_of[i]].weight > 0)
			n_fitted++;
	for (int i = 0; i < count; i++)
	{
		const Regression *regression = &regressions[group_of[i]];

		lines[i] = regression->weight > 0 ? regression_line(regression) : identity;

		/* A group's regression meets each outcome several times, so its errors would be too small.
		 */
		if (sizes[group_of[i]] > 1)
			lines[i].intercept_error = lines[i].slope_error = NAN;
	}
	return n_fitted;
}

/* Rounds just as a prediction does. */
static double
residual_of(const BmaCase *at, const Line *lines, int member)
{
	return at->y - (lines[member].intercept + lines[member].slope * at->members[member]);
}

static Model *
fit_mixture(const BmaCases *cases, const Line *lines)
{
	size_t room = cases->queue.memory_limit - queue_bytes(&cases->queue);
	Rows *rows = rows_create(NULL, &cases->options, room);
	double *residuals = allocate(cases->n_members * sizeof(double));
	Model *model;

	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const BmaCase *at = queue_at(&cases->queue, row);

		check_interrupts();
		for (int i = 0; i < cases->n_members; i++)
			residuals[i] = residual_of(at, lines, i);
		bma_add_residuals(rows, residuals, cases->n_members, at->weight);
	}
	model = fit_rows(rows);
	rows_release(rows);
	return model;
}

/* The density of the prediction at the outcome, under the pools' rule for absent members. */
static Wide
likelihood_of(const Model *model, const BmaCase *at, const Line *lines)
{
	double present = 0;
	double total = 0;
	Wide sum = WIDE_ZERO;

	for (int i = 0; i < model->n_components; i++)
		if (!isnan(at->members[i]))
			present += model->coefficients[i].estimate;

	for (int i = 0; i < model->n_components; i++)
	{
		double weight = present > 0 ? model->coefficients[i].estimate : 1;
		double sigma = model_estimate(model, PARAMETER_SIGMA, i, NAN);
		double z = residual_of(at, lines, i) / sigma;

		if (isnan(at->members[i]))
			continue;
		sum = wide_add(sum, wide_make(weight, normal_log_density(z) - log(sigma)));
		total += weight;
	}
	return wide_divide(sum, wide_of(total));
}

/*
 * Where a member's line is exact, the likelihood grows until sigma meets the rounding of the
 * residuals, and a forecast so narrow would miss by rounding alone. Returns whether it widened any.
 */
static bool
widen_collapsed_spreads(Model *model, const Line *lines)
{
	int n_sigmas;
	int first = (int) (model_find_all(model, PARAMETER_SIGMA, &n_sigmas) - model->coefficients);
	bool widened = false;

	for (int i = 0; i < model->n_components; i++)
	{
		Coefficient *sigma = &model->coefficients[n_sigmas > 1 ? first + i : first];

		if (lines[i].exact && sigma->estimate < lines[i].least_sigma)
		{
			sigma->estimate = lines[i].least_sigma;
			widened = true;
		}
	}
	return widened;
}

static void
record_no_maximum(Model *model, const BmaCases *cases, const Line *lines)
{
	double mean = 0;

	for (int64_t row = 0; row < cases->queue.count; row++)
	{
		const BmaCase *at = queue_at(&cases->queue, row);

		check_interrupts();
		mean +=
			at->weight / model->summary.total_weight * wide_log(likelihood_of(model, at, lines));
	}
	model->summary.log_score = mean;
	model->summary.converged = false;
	for (int i = 0; i < model->n_coefficients; i++)
		model->coefficients[i].std_error = NAN;
}

Model *
bma_fit(const BmaCases *cases)
{
	Line *lines;
	int n_lines;
	Model *model;

	if (cases->queue.count == 0)
		return NULL;
	lines = allocate(cases->n_members * sizeof(Line));
	n_lines = fit_lines(cases, lines);
	model = fit_mixture(cases, lines);
	if (model == NULL)
		return NULL;
	if (widen_collapsed_spreads(model, lines))
		record_no_maximum(model, cases, lines);

	for (int i = 0; i < cases->n_members; i++)
	{
		model_add(model, PARAMETER_INTERCEPT, i, lines[i].intercept, lines[i].intercept_error);
		model_add(model, PARAMETER_SLOPE, i, lines[i].slope, lines[i].slope_error);
	}
	model->summary.n_parameters += 2 * n_lines;
	model->summary.n_skipped += cases->n_skipped;
	return model;
}

Dist *
bma_predict(const Model *model, const double *members, int count)
{
	const Dist **normals;
	double *weights;

	if (!bma_uses(members, count, 1))
		return NULL;
	if (count != model->n_components)
		fail_with(FAIL_ARRAY_SHAPE, NULL, "Put NULL in the place of an absent member.",
				  "the array has length %d, but the model was fitted to arrays of length %d", count,
				  model->n_components);

	normals = allocate_zeros(count * sizeof(Dist *));
	weights = allocate(count * sizeof(double));
	for (int i = 0; i < count; i++)
	{
		weights[i] = model->coefficients[i].estimate;
		if (!isnan(members[i]))
			normals[i] = dress_predict(model, i, require("members", members[i], DOMAIN_FINITE));
	}
	return dist_make(FAMILY_TLP, (DistArg[MAX_ARGUMENTS]){DISTS_ARG(normals, count),
														  NUMBERS_ARG(weights, count)});
}

static const WeightFit mixture_fit = {
	.option = "spread",
	.n_shapes = 1,
	.shapes = {PARAMETER_SIGMA},
	.shape_unit = bma_typical_residual,
	.row_forms = {&normal_rows},
};

const Method bma_method = {
	.name = "bma",
	.parameters = {WEIGHT_FOR_EACH, [PARAMETER_INTERCEPT] = {SCOPE_EACH, DOMAIN_FINITE},
				   [PARAMETER_SLOPE] = {SCOPE_EACH, DOMAIN_FINITE},
				   [PARAMETER_SIGMA] = {SCOPE_SHARED_OR_EACH, DOMAIN_POSITIVE}},
	.predictor = "bma_predict(model, members)",
	.fit = &mixture_fit,
};
