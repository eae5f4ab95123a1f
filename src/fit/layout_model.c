/* From the optimiser's variables to a model's coefficients and their standard errors. */
#include "fit/layout.h"

#include "base/require.h"

/* A generalized pool's weight is the product of a share and the sum, which is its shape. */
static double
share_std_error(const Layout *layout, const double *x, const Information *information, int share)
{
	double *gradient;
	double std_error;

	if (information == NULL || x[share] <= VANISHING_SHARE)
		return NAN;
	if (link_normalizes(layout->point.link))
		return variable_std_error(information, share);

	gradient = allocate_zeros(layout->n * sizeof(double));
	gradient[share] = x[layout->n_shares];
	gradient[layout->n_shares] = x[share];
	std_error = function_std_error(information, gradient);
	release(gradient);
	return std_error;
}

static void
add_weights(Model *model, const Layout *layout, const double *x, const Information *information,
			double root_unit)
{
	const Point *point = &layout->point;
	bool normalizes = link_normalizes(point->link);

	for (int i = 0; i < point->n_components; i++)
	{
		const double *given = option_value_for(&layout->options->weights, i,
											   layout->names != NULL ? layout->names[i] : NULL);
		int share = layout_variable(layout, i);
		double weight = point->weights[i];
		double std_error = NAN;

		if (!normalizes)
			weight =
				given != NULL && !layout->options->free_sum ? *given : weight * point->shapes[0];
		if (share >= 0)
			std_error = share_std_error(layout, x, information, share) / layout->group_sizes[share];
		model_add(model, PARAMETER_WEIGHT, i, weight, root_unit * std_error);
	}
}

static void
add_shapes(Model *model, const Layout *layout, const Information *information, double root_unit)
{
	const Point *point = &layout->point;
	bool each = layout->options->spread_per_component;

	for (int shape = 0; link_normalizes(point->link) && shape < point->n_shapes; shape++)
	{
		int variable = layout_variable(layout, point->n_components + shape);
		double std_error = NAN;

		if (information != NULL && variable >= 0)
			std_error = variable_std_error(information, variable) * root_unit * layout->shape_unit;
		model_add(model, model->method->fit->shapes[each ? 0 : shape], each ? shape : NO_COMPONENT,
				  point->shapes[shape], std_error);
	}
}

Model *
layout_model(Layout *layout, const double *x, const Information *information, double unit)
{
	int count = layout->point.n_components;
	Model *model =
		model_create(layout->options->method, count, copy_names(NULL, layout->names, count));

	model->settings[SETTING_LINK] = layout->point.link;
	layout_place(layout, x);
	add_weights(model, layout, x, information, sqrt(unit));
	add_shapes(model, layout, information, sqrt(unit));
	if (layout->options->unseen == UNSEEN_TYPICAL)
		model_admit_newcomers(model, 1.0 / count);
	model->summary.n_parameters = layout->n - (layout->n_shares > 0);
	return model;
}
