#include "fit_cases.h"

#include "forecast/codec/codec.h"
#include "harness.h"

Panel
panel_create(int n, int k)
{
	Panel panel = {n, k, allocate_zeros(sizeof(Dist *) * n * k), allocate(n * sizeof(double)),
				   allocate(n * sizeof(double))};

	for (int row = 0; row < n; row++)
		panel.case_weights[row] = 1;
	return panel;
}

void
panel_thin(Panel *panel, double probability)
{
	for (int row = 0; row < panel->n; row++)
	{
		int kept = random_below(panel->k);

		for (int i = 0; i < panel->k; i++)
			if (random_uniform() < probability && i != kept)
				panel_row(panel, row)[i] = NULL;
	}
}

void
panel_name(Panel *panel)
{
	for (int row = 0; row < panel->n; row++)
		for (int i = 0; i < panel->k; i++)
		{
			const Dist **components = panel_row(panel, row);
			const Dist *named = components[i];
			DistArg args[MAX_ARGUMENTS] = {NAME_ARG(format_text("m%d", i)), DIST_ARG(named)};
			int other = random_below(i + 1);

			components[i] = components[other];
			components[other] = named != NULL ? dist_make(FAMILY_NAMED, args) : NULL;
		}
}

void
panel_add_row(const Panel *panel, int row, Rows *rows)
{
	rows_add(rows, panel_row(panel, row), panel->k, panel->y[row], panel->case_weights[row]);
}

Rows *
panel_rows(const Panel *panel, int from, int to, const Method *method, const char *options)
{
	FitOptions parsed = options_parse(json_parse(options, "options"), method);
	Rows *rows = rows_create(NULL, &parsed, MAX_VALUE_BYTES);

	for (int row = from; row < to; row++)
		panel_add_row(panel, row, rows);
	return rows;
}

Model *
panel_fit(const Panel *panel, const Method *method, const char *options)
{
	Rows *rows = panel_rows(panel, 0, panel->n, method, options);
	Model *model = fit_rows(rows);

	rows_release(rows);
	return model;
}

double
panel_log_score(const Panel *panel, const Model *model)
{
	double sum = 0;
	double weight = 0;

	for (int row = 0; row < panel->n; row++)
	{
		Forecast pool;

		forecast_open(&pool, model_predict(model, panel_row(panel, row), panel->k));
		sum += panel->case_weights[row] * wide_log(forecast_likelihood(&pool, panel->y[row]));
		weight += panel->case_weights[row];
	}
	return sum / weight;
}

const Dist *
parsed_dist(const char *format, ...)
{
	va_list arguments;
	const char *text;

	va_start(arguments, format);
	text = format_text_list(format, arguments);
	va_end(arguments);
	return dist_from_text(text);
}

double
model_gap(const Model *a, const Model *b)
{
	double gap;

	if (a == NULL || b == NULL)
		return a == b ? 0 : INFINITY;
	if (a->n_coefficients != b->n_coefficients || a->summary.n != b->summary.n ||
		a->summary.n_skipped != b->summary.n_skipped ||
		a->summary.n_impossible != b->summary.n_impossible ||
		a->summary.converged != b->summary.converged)
		return INFINITY;
	for (int i = 0; a->names != NULL && i < a->n_components; i++)
		if (strcmp(a->names[i], b->names[i]) != 0)
			return INFINITY;
	gap = fabs(a->summary.log_score - b->summary.log_score);
	for (int i = 0; i < a->n_coefficients; i++)
		gap = fmax(gap, fabs(a->coefficients[i].estimate - b->coefficients[i].estimate) /
							fmax(1, a->coefficients[i].estimate));
	return gap;
}

Surface
surface_of(const Rows *rows)
{
	const char **names;
	int count = components_of(rows, &names);
	Layout *layout = layout_create(&rows->options, count, names, NULL, SHAPES_FREE);

	return (Surface){layout, likelihood_create(rows, count, names, false),
					 objective_create(layout->n)};
}

double
surface_value(Surface *surface, const double *x)
{
	objective_clear(&surface->at, surface->layout->n);
	layout_add_rows(surface->layout, surface->likelihood, x, &surface->at);
	return surface->at.value;
}
