/* A model's weights, one row each, with their 95% intervals. */
#include "plot/plot.h"

#include "plot/numeral.h"
#include "plot/text.h"

/* The 97.5% quantile of the standard normal distribution. */
#define Z_95 1.959963984540054

/* In pixels. */
#define ROW_HEIGHT 24
#define LEAST_HEIGHT 60
#define MAX_NAME_WIDTH 230
#define GAP 12

static const Style weight_style = {MARK_DOT, BLUE, 2};
static const Style row_style = {MARK_LINE, "#ebebeb", 1};

static const Coefficient *
weight_of(const Model *model, int component)
{
	return &model->coefficients[component];
}

static const char *
component_label(const Model *model, int component)
{
	return model->names != NULL ? model->names[component]
								: format_text("Component %d", component + 1);
}

static const char *
weight_label(double weight)
{
	return weight >= 0.0005 && weight < 1000 ? format_text("%.3f", weight)
		   : weight == 0                     ? "0"
											 : numeral_rounded(weight, 1);
}

/* Cut to the values that a weight can have. Empty where there is no standard error. */
static Range
weight_interval(const Model *model, const Coefficient *weight)
{
	bool bounded = link_normalizes(model_link(model));
	double reach = Z_95 * weight->std_error;

	if (isnan(reach))
		return EMPTY_RANGE;
	return (Range){fmax(weight->estimate - reach, 0),
				   fmin(weight->estimate + reach, bounded ? 1 : INFINITY)};
}

static const char *
method_label(const Model *model)
{
	char *label = format_text("%s", model->method->name);

	for (char *c = label; *c != '\0'; c++)
		*c = (char) (*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
	return model->method->settings[SETTING_LINK]
			   ? format_text("%s (%s)", label, link_names[model_link(model)])
			   : label;
}

/* The method, the number of cases, and the parameters that all components share. */
static const char *
describe_fit(const Model *model)
{
	ByteBuffer text = {0};

	buffer_format(&text, "%s fitted to %s", method_label(model),
				  numeral_count(model->summary.n, "case"));
	for (int i = 0; i < model->n_coefficients; i++)
	{
		const Coefficient *shared = &model->coefficients[i];

		if (shared->component != NO_COMPONENT)
			continue;
		buffer_format(&text, "; %s %s", parameter_name(shared->parameter),
					  numeral_rounded(shared->estimate, 3));
		if (!isnan(shared->std_error))
			buffer_format(&text, " (s.e. %s)", numeral_rounded(shared->std_error, 2));
	}
	buffer_add(&text, model->summary.converged ? "." : ". The fit did not converge.");
	return text.data;
}

static void
draw_row(const Panel *panel, const Model *model, int component, double y)
{
	Figure *figure = panel->figure;
	const Coefficient *weight = weight_of(model, component);
	Range interval = weight_interval(model, weight);

	figure_line(figure, &row_style, panel->x.start, y, panel->x.end, y);
	figure_text(figure, panel->x.start - GAP, y, ANCHOR_END, LABEL_FONT, MAX_NAME_WIDTH,
				component_label(model, component));
	figure_text(figure, figure->width - FIGURE_MARGIN, y, ANCHOR_END, TICK_FONT, INFINITY,
				weight_label(weight->estimate));
	if (interval.lower <= interval.upper)
	{
		double left = axis_position_within(&panel->x, interval.lower);
		double right = axis_position_within(&panel->x, interval.upper);

		figure_path(figure, &weight_style,
					format_text("M%.1f %.1fv8m0 -4H%.1fm0 -4v8", left, y - 4, right));
	}
	figure_dot(figure, &weight_style, axis_position_within(&panel->x, weight->estimate), y, 4);
}

static void
open_panel(Panel *panel, const Model *model)
{
	double widest_name = 0;
	double widest_value = 0;

	for (int i = 0; i < model->n_components; i++)
	{
		const Coefficient *weight = weight_of(model, i);

		widest_name = fmax(widest_name, text_width(component_label(model, i), LABEL_FONT));
		widest_value = fmax(widest_value, text_width(weight_label(weight->estimate), TICK_FONT));
		range_include(&panel->x.range, weight->estimate);
		range_include(&panel->x.range, weight_interval(model, weight).upper);
	}
	if (panel->x.range.upper != 1)
		range_include(&panel->x.range, 1.05 * panel->x.range.upper);
	panel->left_margin = FIGURE_MARGIN + fmin(widest_name, MAX_NAME_WIDTH) + GAP;
	panel->right_margin = FIGURE_MARGIN + widest_value + GAP;
	panel_open(panel, fmax(LEAST_HEIGHT, ROW_HEIGHT * model->n_components));
}

static void
require_weights(const Model *model)
{
	if (model_find(model, PARAMETER_WEIGHT, 0) == NULL)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "Read its parameters with pool_coef, or plot an array of its forecasts.",
				  "a model of method \"%s\" has no weights to plot", model->method->name);
}

void
plot_weights(ByteBuffer *out, const Model *model, const char *title)
{
	Figure figure = figure_begin(title_or(title, "Weights of the components"), FIGURE_WIDTH);
	Panel panel = {&figure, {"Weight", {0, 0}}};
	Key keys[] = {{&weight_style, "Estimate and 95% interval"},
				  {&reference_style, "Equal weights"}};
	int count = model->n_components;
	int heaviest = 0;
	int without_interval = 0;
	double mean = 0;
	double x;

	require_weights(model);
	for (int i = 0; i < count; i++)
	{
		mean += weight_of(model, i)->estimate / count;
		without_interval += isnan(weight_of(model, i)->std_error) != 0;
		if (weight_of(model, i)->estimate > weight_of(model, heaviest)->estimate)
			heaviest = i;
	}

	open_panel(&panel, model);
	x = axis_position_within(&panel.x, mean);
	figure_line(&figure, &reference_style, x, panel.y.start, x, panel.y.end);
	for (int i = 0; i < count; i++)
		draw_row(&panel, model, i, panel.y.end + (i + 0.5) * (panel.y.start - panel.y.end) / count);

	figure_legend(&figure, keys, COUNT_OF(keys));
	figure_note(&figure, describe_fit(model));
	if (without_interval > 0)
		figure_note(&figure, "A weight has no interval if it is fixed, on the boundary or not "
							 "determined by the data.");
	figure_end(&figure,
			   format_text("The weights of %s. The largest is %s, for %s.",
						   numeral_count(count, "component"),
						   weight_label(weight_of(model, heaviest)->estimate),
						   text_shorten(component_label(model, heaviest), 1, 100)),
			   out);
}
