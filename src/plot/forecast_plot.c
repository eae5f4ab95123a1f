/* Forecasts on one pair of axes: densities as curves, and point masses as stems. */
#include "plot/plot.h"

#include "base/sort.h"
#include "forecast/codec/codec.h"
#include "plot/numeral.h"
#include "plot/shape.h"

#define PANEL_HEIGHT 300

/* A curve this many times taller than the middle one would flatten the rest, and is cut off. */
#define TALLEST_CURVE 12

/* In pixels: stems at one value stand side by side, within this width. */
#define STEM_SPACING 5
#define STEMS_WIDTH 24

/* In bytes, of a text form that serves as a name. */
#define LONGEST_TEXT_FORM 28

static const char *const colours[] = {BLUE, VERMILION, GREEN, PURPLE, INK, ORANGE, SKY};
static const char *const dashes[] = {NULL, "7 3", "2 2", "9 3 2 3", "14 4", "2 6"};

/* More cannot be told apart, so they are all drawn alike. */
#define MAX_STYLES (COUNT_OF(colours) * COUNT_OF(dashes))

typedef struct Series
{
	const char *name;
	Forecast forecast;
	Range extent;
	Shape shape;
	Style style;
} Series;

typedef struct Scene
{
	Series *series;
	int count;
	int with_masses; /* how many of the series have any */
	double highest_mass;
	double highest_peak;
	Panel panel;
} Scene;

static Style
style_of(int index, int count, const Shape *shape)
{
	Mark mark = shape->n_curve == 0 ? MARK_STEM : MARK_LINE;

	if (count > MAX_STYLES)
		return (Style){mark, BLUE, 1, .fade = 0.65};
	return (Style){mark, colours[index % COUNT_OF(colours)], count > COUNT_OF(colours) ? 1.5 : 2,
				   dashes[index / COUNT_OF(colours)]};
}

/* A simple forecast goes by its text form, such as normal(0,1), and any other by its position. */
static const char *
default_name(const Dist *dist, int index)
{
	ByteBuffer text = {0};

	if (dist->depth == 0 && dist_size(dist) <= sizeof(Dist) + MAX_ARGUMENTS * sizeof(double))
		dist_to_text(&text, dist);
	if (text.length > 0 && text.length <= LONGEST_TEXT_FORM)
		return text.data;
	return format_text("Forecast %d", index + 1);
}

/* Opens the forecasts that are present, and sets the horizontal range to hold them all. */
static void
open_series(Scene *scene, const Dist *const *dists, const char *const *names, int count)
{
	Axis *x = &scene->panel.x;
	Range all = EMPTY_RANGE;

	scene->series = allocate_zeros(sizeof(Series) * (count + 1));
	x->whole = true;
	for (int i = 0; i < count; i++)
	{
		Series *series = &scene->series[scene->count];

		if (dists[i] == NULL)
			continue;
		scene->count++;
		series->name = names[i] != NULL ? names[i] : default_name(dists[i], i);
		forecast_open(&series->forecast, dists[i]);
		series->extent = shape_extent(&series->forecast);
		range_include(&all, series->extent.lower);
		range_include(&all, series->extent.upper);
		x->whole &= series->forecast.lattice > 0 && fmod(series->forecast.lattice, 1) == 0;
	}
	x->range = range_drawable(all);
	x->range = (Range){range_at(x->range, -0.04), range_at(x->range, 1.04)};
}

static void
trace_series(Scene *scene)
{
	for (int i = 0; i < scene->count; i++)
	{
		Series *series = &scene->series[i];

		series->shape = shape_trace(&series->forecast, series->extent, scene->panel.x.range);
		series->style = style_of(i, scene->count, &series->shape);
		scene->with_masses += series->shape.n_masses > 0;
		scene->highest_peak = fmax(scene->highest_peak, series->shape.peak);
		for (int j = 0; j < series->shape.n_masses; j++)
			scene->highest_mass = fmax(scene->highest_mass, series->shape.masses[j].y);
	}
}

/* The height of the tallest curve that is in proportion to the others; zero if there is none. */
static double
density_top(const Scene *scene)
{
	double *heights = allocate(sizeof(double) * (scene->count + 1));
	int count = 0;
	int tallest;

	for (int i = 0; i < scene->count; i++)
		if (scene->series[i].shape.height > 0)
			heights[count++] = scene->series[i].shape.height;
	if (count == 0)
		return 0;
	sort_numbers(heights, count);
	for (tallest = count - 1; heights[tallest] / TALLEST_CURVE > heights[(count - 1) / 2];)
		tallest--;
	return tallest == count - 1 ? heights[tallest] : 2 * heights[tallest];
}

/* Masses get their own axis, on the density's scale if that suits: counts are then comparable. */
static const Axis *
set_vertical_axes(Scene *scene)
{
	Panel *panel = &scene->panel;
	double density = density_top(scene);
	double mass = scene->highest_mass;

	if (density == 0)
	{
		panel->y = (Axis){mass > 0 ? "Probability" : "Density", {0, mass > 0 ? mass : 1}};
		return &panel->y;
	}
	if (mass > density / 3 && mass < 3 * density && density <= 1)
		mass = density = fmax(mass, density);
	panel->y = (Axis){"Density", {0, density}};
	if (mass > 0)
		panel->right = (Axis){"Probability of a point mass (stems)", {0, mass}};
	return &panel->right;
}

static void
draw_stems(const Panel *panel, const Axis *axis, const Series *series, double shift)
{
	Style stem = series->style;
	bool many = series->shape.n_masses > 40;

	stem.width = fmin(stem.width, many ? 1 : 1.5);
	for (int i = 0; i < series->shape.n_masses; i++)
	{
		double x = axis_position_within(&panel->x, series->shape.masses[i].x) + shift;
		double y = axis_position_within(axis, series->shape.masses[i].y);

		if (axis->start - y < 0.5)
			continue;
		figure_line(panel->figure, &stem, x, axis->start, x, y);
		figure_dot(panel->figure, &stem, x, y, many ? 2 : 3);
	}
}

/* Narrow enough that the stems of neighbouring lattice points do not interleave. */
static double
stem_spacing(const Scene *scene)
{
	const Axis *x = &scene->panel.x;
	double width = STEMS_WIDTH;

	for (int i = 0; i < scene->count; i++)
	{
		const Series *series = &scene->series[i];

		if (series->shape.n_masses > 0 && series->forecast.lattice > 0)
			width = fmin(width, 0.4 * (x->end - x->start) * series->forecast.lattice /
									range_part(x->range, 0.5));
	}
	return fmin(STEM_SPACING, width / fmax(scene->with_masses, 1));
}

static void
draw_series(const Scene *scene, const Axis *mass_axis)
{
	const Panel *panel = &scene->panel;
	double spacing = stem_spacing(scene);
	double shift = -spacing * (scene->with_masses - 1) / 2;

	for (int i = 0; i < scene->count; i++)
	{
		const Series *series = &scene->series[i];

		check_interrupts();
		figure_begin_group(panel->figure, series->name);
		panel_line(panel, &series->style, series->shape.curve, series->shape.n_curve);
		draw_stems(panel, mass_axis, series, shift);
		figure_end_group(panel->figure);
		if (series->shape.n_masses > 0)
			shift += spacing;
	}
}

static void
add_legend(const Scene *scene)
{
	Key keys[MAX_STYLES];
	int count = scene->count <= MAX_STYLES ? scene->count : 1;

	for (int i = 0; i < count; i++)
		keys[i] = (Key){&scene->series[i].style, scene->series[i].name};
	if (count < scene->count)
		keys[0].label = numeral_count(scene->count, "forecast");
	figure_legend(scene->panel.figure, keys, count);
}

/* Owns up to whatever the picture hides. */
static void
add_notes(const Scene *scene)
{
	Figure *figure = scene->panel.figure;
	double outside = 0;
	bool binned = false;

	for (int i = 0; i < scene->count; i++)
	{
		outside = fmax(outside, scene->series[i].shape.outside);
		binned |= scene->series[i].shape.binned;
	}
	if (binned)
		figure_note(figure, "Point masses too many to draw singly are shown as a density.");
	if (scene->highest_peak > scene->panel.y.range.upper)
		figure_note(figure, "The tallest peak is cut off at the top.");
	if (outside >= 0.01)
		figure_note(figure,
					format_text("Up to %s of a forecast's probability lies beyond the range shown.",
								numeral_percent(outside, 0)));
}

void
plot_forecasts(ByteBuffer *out, const Dist *const *dists, const char *const *names, int count,
			   const char *title)
{
	Figure figure = figure_begin(title_or(title, "Forecast distributions"), FIGURE_WIDTH);
	Scene scene = {.panel = {&figure, {"Outcome"}}};
	const Axis *mass_axis;

	open_series(&scene, dists, names, count);
	trace_series(&scene);
	mass_axis = set_vertical_axes(&scene);
	panel_open(&scene.panel, PANEL_HEIGHT);
	draw_series(&scene, mass_axis);
	if (scene.count == 0)
		panel_message(&scene.panel, "No data");
	add_legend(&scene);
	add_notes(&scene);
	figure_end(&figure,
			   format_text("The densities and point masses of %s, for outcomes from %s to %s.",
						   numeral_count(scene.count, "forecast"),
						   numeral_rounded(scene.panel.x.range.lower, 3),
						   numeral_rounded(scene.panel.x.range.upper, 3)),
			   out);
}
