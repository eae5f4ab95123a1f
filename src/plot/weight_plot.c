/* A model's weights or slopes, one row each, with their 95% intervals. */
#include "plot/plot.h"

#include <string.h>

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

typedef struct Row
{
	const char *label;
	const Coefficient *coefficient;
} Row;

/* What differs between a plot of weights and one of slopes. */
typedef struct Listing
{
	int count;
	Row *rows;
	Range limits; /* of the values that an estimate can have */
	double reference;
	const char *reference_label;
	const char *title;
	const char *axis;
	const char *without_interval;
	const char *description;
} Listing;

static const char *
component_label(const Model *model, int component)
{
	return model->names != NULL ? model->names[component]
								: format_text("Component %d", component + 1);
}

static const char *
estimate_label(double estimate)
{
	if (fabs(estimate) >= 0.0005 && fabs(estimate) < 1000)
		return numeral_plain(llround(1000 * estimate), -3);
	return estimate == 0 ? "0" : numeral_rounded(estimate, 3);
}

/* Empty where there is no standard error. */
static Range
interval_of(const Listing *listing, const Coefficient *coefficient)
{
	double reach = Z_95 * coefficient->std_error;

	if (isnan(reach))
		return EMPTY_RANGE;
	return (Range){fmax(coefficient->estimate - reach, listing->limits.lower),
				   fmin(coefficient->estimate + reach, listing->limits.upper)};
}

static const char *
method_label(const Model *model)
{
	char *label = format_text("%s", model->method->name);

	if (strchr(label, '_') != NULL)
		*strchr(label, '_') = ' ';
	for (char *c = label; *c != '\0'; c++)
		*c = (char) (*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
	for (int i = 0; i < SETTING_COUNT; i++)
		if (model->method->settings[i] && setting_forms[i].words != NULL)
			return format_text("%s (%s)", label, setting_forms[i].words[(int) model->settings[i]]);
	return label;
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
draw_row(const Panel *panel, const Listing *listing, const Row *row, double y)
{
	Figure *figure = panel->figure;
	double estimate = row->coefficient->estimate;
	Range interval = interval_of(listing, row->coefficient);

	figure_line(figure, &row_style, panel->x.start, y, panel->x.end, y);
	figure_text(figure, panel->x.start - GAP, y, ANCHOR_END, LABEL_FONT, MAX_NAME_WIDTH,
				row->label);
	figure_text(figure, figure->width - FIGURE_MARGIN, y, ANCHOR_END, TICK_FONT, INFINITY,
				estimate_label(estimate));
	if (interval.lower <= interval.upper)
	{
		double left = axis_position_within(&panel->x, interval.lower);
		double right = axis_position_within(&panel->x, interval.upper);

		figure_path(figure, &weight_style,
					format_text("M%.1f %.1fv8m0 -4H%.1fm0 -4v8", left, y - 4, right));
	}
	figure_dot(figure, &weight_style, axis_position_within(&panel->x, estimate), y, 4);
}

static void
open_panel(Panel *panel, const Listing *listing)
{
	double widest_name = 0;
	double widest_value = 0;

	for (const Row *row = listing->rows; row < listing->rows + listing->count; row++)
	{
		double estimate = row->coefficient->estimate;
		Range interval = interval_of(listing, row->coefficient);

		widest_name = fmax(widest_name, text_width(row->label, LABEL_FONT));
		widest_value = fmax(widest_value, text_width(estimate_label(estimate), TICK_FONT));
		range_include(&panel->x.range, estimate);
		range_include(&panel->x.range, interval.lower);
		range_include(&panel->x.range, interval.upper);
	}
	if (panel->x.range.upper != listing->limits.upper)
		range_include(&panel->x.range, 1.05 * panel->x.range.upper);
	range_include(&panel->x.range, 1.05 * panel->x.range.lower);
	panel->left_margin = FIGURE_MARGIN + fmin(widest_name, MAX_NAME_WIDTH) + GAP;
	panel->right_margin = FIGURE_MARGIN + widest_value + GAP;
	panel_open(panel, fmax(LEAST_HEIGHT, ROW_HEIGHT * listing->count));
}

static Listing
list_weights(const Model *model)
{
	int count = model->n_components;
	const Coefficient *weights = model->coefficients;
	Listing listing = {
		.count = count,
		.rows = allocate(count * sizeof(Row)),
		.limits = {0, model_normalizes(model) ? 1 : INFINITY},
		.reference_label = "Equal weights",
		.title = "Weights of the components",
		.axis = "Weight",
		.without_interval =
			"A weight has no interval if it is fixed, on the boundary or not determined by the data.",
	};
	int heaviest = 0;

	for (int i = 0; i < count; i++)
	{
		listing.rows[i] = (Row){component_label(model, i), &weights[i]};
		listing.reference += weights[i].estimate / count;
		if (weights[i].estimate > weights[heaviest].estimate)
			heaviest = i;
	}
	listing.description =
		format_text("The weights of %s. The largest is %s, for %s.",
					numeral_count(count, "component"), estimate_label(weights[heaviest].estimate),
					text_shorten(listing.rows[heaviest].label, 1, 100));
	return listing;
}

static Listing
list_slopes(const Model *model)
{
	Listing listing = {
		.rows = allocate(model->n_coefficients * sizeof(Row)),
		.limits = {-INFINITY, INFINITY},
		.reference_label = "No effect",
		.title = "Slopes of the predictors",
		.axis = "Change in the location, or in the log scale, for one unit",
		.without_interval =
			"A slope has no interval if its predictor depends on earlier ones, or if the fit was by the CRPS or did not converge.",
	};

	for (int i = 0; i < model->n_coefficients; i++)
	{
		const Coefficient *slope = &model->coefficients[i];
		const char *of = slope->parameter == PARAMETER_SLOPE ? "Location" : "Scale";

		if (slope->component != NO_COMPONENT)
			listing.rows[listing.count++] =
				(Row){format_text("%s %d", of, slope->component + 1), slope};
	}
	listing.description =
		format_text("The slopes of %s.", numeral_count(listing.count, "predictor"));
	return listing;
}

static Listing
list_estimates(const Model *model)
{
	if (model_find(model, PARAMETER_WEIGHT, 0) != NULL)
		return list_weights(model);
	if (model->method->parameters[PARAMETER_SLOPE].scope != SCOPE_LEADING)
		fail_with(FAIL_INVALID_PARAMETER, NULL,
				  "Read its parameters with pool_coef, or plot an array of its forecasts.",
				  "a model of method \"%s\" has no weights to plot", model->method->name);
	return list_slopes(model);
}

void
plot_weights(ByteBuffer *out, const Model *model, const char *title)
{
	Listing listing = list_estimates(model);
	Figure figure = figure_begin(title_or(title, listing.title), FIGURE_WIDTH);
	Panel panel = {&figure, {listing.axis, {0, 0}}};
	Key keys[] = {{&weight_style, "Estimate and 95% interval"},
				  {&reference_style, listing.reference_label}};
	bool lacks_interval = false;
	double x;

	open_panel(&panel, &listing);
	x = axis_position_within(&panel.x, listing.reference);
	figure_line(&figure, &reference_style, x, panel.y.start, x, panel.y.end);
	for (int i = 0; i < listing.count; i++)
	{
		draw_row(&panel, &listing, &listing.rows[i],
				 panel.y.end + (i + 0.5) * (panel.y.start - panel.y.end) / listing.count);
		lacks_interval |= isnan(listing.rows[i].coefficient->std_error) != 0;
	}

	figure_legend(&figure, keys, COUNT_OF(keys));
	figure_note(&figure, describe_fit(model));
	if (lacks_interval)
		figure_note(&figure, listing.without_interval);
	figure_end(&figure, listing.description, out);
}
