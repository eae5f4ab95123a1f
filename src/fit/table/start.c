#include "fit/table/start.h"

#include <float.h>

#include "fit/table/coordinates.h"

/* A share of zero starts at this part of the largest that it meets in a row, or less. */
#define LIFT 1e-5

/* A tier that vanishes in the sample may not in the source, so it starts where it can be judged. */
#define FIRST_TIER 1e-3

#define LEAST_APPEARANCES 30

Iterate
iterate_of_survey(const Pass *survey, double **appearances)
{
	const ComponentSums *listed = &survey->components;
	const ComponentValues *fixed = &survey->plan.options.weights;
	double mean_weight = survey->counts.total_weight / (double) survey->counts.n;
	Iterate iterate = {listed->count, listed->names,
					   .unit = ldexp(1, -ilogb(fmax(mean_weight, DBL_MIN)))};

	/* Fixed weights list the components themselves, and none is too rare to fit. */
	*appearances = listed->sums;
	if (fixed->count > 0)
	{
		iterate.count = fixed->count;
		iterate.names = fixed->names;
		*appearances = NULL;
	}
	iterate.rarity = allocate(iterate.count * sizeof(double));
	for (int i = 0; i < iterate.count; i++)
		iterate.rarity[i] =
			fixed->count > 0 ? 1 : (double) survey->counts.n / fmax(1, listed->sums[i]);
	return iterate;
}

/*
 * A component that the sample all but missed keeps its neutral values. The others divide the rest
 * of the weight as the sample's model does, unless that gave them none.
 */
static void
take_components(const Layout *layout, const Model *model, const double *appearances, double *x)
{
	const Point *point = &layout->point;
	double *shares = allocate_zeros(layout->n * sizeof(double));
	bool *known = allocate_zeros(layout->n * sizeof(bool));
	double fitted = 0;
	double neutral = 0;

	for (int i = 0; i < point->n_components; i++)
	{
		int place = layout->names != NULL ? model_component_by_name(model, layout->names[i]) : i;
		int share = layout_variable(layout, i);

		if (appearances[i] < LEAST_APPEARANCES)
			continue;
		if (layout->options->spread_per_component)
			x[layout->n_shares + i] =
				model_estimate(model, model->method->fit->shapes[0], place, 1);
		if (share < 0 || known[share])
			continue;
		known[share] = true;
		shares[share] = model->coefficients[place].estimate * layout->group_sizes[share];
		fitted += shares[share];
		neutral += x[share];
	}
	for (int share = 0; fitted > 0 && share < layout->n_shares; share++)
		if (known[share])
			x[share] = shares[share] / fitted * neutral;
}

static void
take_shapes(const Layout *layout, const Model *model, double *x)
{
	const WeightFit *fit = model->method->fit;
	double total = 0;

	for (int i = 0; i < model->n_components; i++)
		total += model->coefficients[i].estimate;
	for (int i = 0; !layout->options->spread_per_component && i < fit->n_shapes; i++)
		x[layout_variable(layout, layout->point.n_components + i)] =
			model_estimate(model, fit->shapes[i], NO_COMPONENT, 1);
	if (!link_normalizes(layout->point.link) && layout->n > layout->n_shares)
		x[layout->n_shares] = fmax(layout->variables[layout->n_shares].lower,
								   fmin(total, layout->variables[layout->n_shares].upper));
}

/* A row outside the sample may have no likelihood but from a component that got no weight. */
static void
lift_shares(const Problem *problem, Layout *layout, Likelihood *sample, double *x)
{
	Objective at = objective_create(layout->n);
	double total = 0;

	objective_clear(&at, layout->n);
	layout_add_rows(layout, sample, x, &at);
	lift_tiers(problem, &at, FIRST_TIER, x);
	objective_clear(&at, layout->n);
	layout_add_rows(layout, sample, x, &at);
	for (int i = 0; i < layout->n_shares; i++)
	{
		if (x[i] == 0 && layout->variables[i].kind == VARIABLE_SHARE)
			x[i] = LIFT * (at.set_scale[i] > 0 ? fmin(1, at.set_scale[i]) : 1);
		total += x[i];
	}
	for (int i = 0; i < layout->n_shares; i++)
		x[i] /= total;
	objective_release(&at);
}

double *
start_from_sample(const Problem *problem, Layout *layout, const Rows *sample)
{
	double *x = layout_neutral(layout);
	const Model *model = fit_rows(sample);
	Likelihood *likelihood;

	/* A sample with no maximum says little of where the source's is. */
	if (model == NULL || !model->summary.converged)
		return x;
	likelihood = likelihood_create(sample, layout->point.n_components, layout->names, true);
	take_components(layout, model, likelihood->appearances, x);
	take_shapes(layout, model, x);
	lift_shares(problem, layout, likelihood, x);
	likelihood_release(likelihood);
	return x;
}
