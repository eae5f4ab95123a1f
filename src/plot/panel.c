#include "plot/panel.h"

#include "plot/text.h"

/* In pixels. */
#define TOP_GAP 12
#define TICK_LENGTH 4
#define TICK_GAP 7
#define TITLE_ROOM 22
#define ROOM_BELOW 50

/* Points closer together than this are thinned, so a path's length is bounded by the panel's. */
#define RESOLUTION 0.5

static const Style frame_style = {MARK_LINE, MUTED, 1};
static const Style grid_style = {MARK_LINE, "#ebebeb", 1};

static double
edge_margin(const Figure *figure)
{
	return figure->embedded ? 2 : FIGURE_MARGIN;
}

/* Lays out a vertical axis, if it is wanted, and returns the margin that its side needs. */
static double
lay_out_side(const Panel *panel, Axis *axis, double top, double height)
{
	axis->start = top + height;
	axis->end = top;
	if (axis->title == NULL)
		return edge_margin(panel->figure) + 12;
	axis_lay_out(axis, top + height, top);
	return edge_margin(panel->figure) + TITLE_ROOM + axis_widest_label(axis) + TICK_GAP;
}

void
panel_lay_out(Panel *panel, double top, double height)
{
	panel->left_margin = fmax(panel->left_margin, lay_out_side(panel, &panel->y, top, height));
	panel->right_margin =
		fmax(panel->right_margin, lay_out_side(panel, &panel->right, top, height));
	axis_lay_out(&panel->x, round(panel->left_margin),
				 round(panel->figure->width - panel->right_margin));
}

/* `outwards` is -1 on the left and 1 on the right. */
static void
draw_side(const Panel *panel, const Axis *axis, double x, int outwards)
{
	Figure *figure = panel->figure;
	double inset = edge_margin(figure) + LABEL_FONT / 2.0 + 1;

	if (axis->title == NULL)
		return;
	for (int i = 0; i < axis->n_ticks; i++)
	{
		double y = axis_position(axis, axis->ticks[i].value);

		if (axis == &panel->y)
			figure_line(figure, &grid_style, panel->x.start, y, panel->x.end, y);
		figure_line(figure, &frame_style, x, y, x + outwards * TICK_LENGTH, y);
		figure_text(figure, x + outwards * TICK_GAP, y, outwards < 0 ? ANCHOR_END : ANCHOR_START,
					TICK_FONT, INFINITY, axis->ticks[i].label);
	}
	figure_line(figure, &frame_style, x, axis->start, x, axis->end);
	figure_upright_text(figure, outwards < 0 ? inset : figure->width - inset,
						(axis->start + axis->end) / 2, axis->title);
}

static void
draw_bottom(const Panel *panel)
{
	Figure *figure = panel->figure;
	const Axis *axis = &panel->x;
	double y = panel->y.start;

	for (int i = 0; i < axis->n_ticks; i++)
	{
		double x = axis_position(axis, axis->ticks[i].value);
		double half = text_width(axis->ticks[i].label, TICK_FONT) / 2;

		figure_line(figure, &frame_style, x, y, x, y + TICK_LENGTH);
		/* A label that would run off the page is left out, since moving it would mislead. */
		if (x - half >= 0 && x + half <= figure->width)
			figure_text(figure, x, y + 15, ANCHOR_MIDDLE, TICK_FONT, INFINITY,
						axis->ticks[i].label);
	}
	figure_line(figure, &frame_style, axis->start, y, axis->end, y);
	if (axis->title != NULL)
		figure_text(figure, (axis->start + axis->end) / 2, y + 35, ANCHOR_MIDDLE, LABEL_FONT,
					INFINITY, axis->title);
}

void
panel_draw_frame(Panel *panel)
{
	draw_side(panel, &panel->y, panel->x.start, -1);
	draw_side(panel, &panel->right, panel->x.end, 1);
	draw_bottom(panel);
	panel->figure->height = panel->y.start + ROOM_BELOW;
}

void
panel_open(Panel *panel, double height)
{
	panel_lay_out(panel, round(panel->figure->height) + TOP_GAP, height);
	panel_draw_frame(panel);
}

void
panel_level_line(const Panel *panel, const Style *style, double y)
{
	double at = axis_position_within(&panel->y, y);

	figure_line(panel->figure, style, panel->x.start, at, panel->x.end, at);
}

static void
add_step(ByteBuffer *steps, char command, Point pixel)
{
	buffer_format(steps, "%c%.1f %.1f", command, pixel.x, pixel.y);
}

/*
 * The points in pixels. Of those that share a column only the first, the lowest, the highest and
 * the last are kept, in their order, which draws the same picture.
 */
static Point *
thinned_pixels(const Panel *panel, const Point *points, int *count)
{
	Point *pixels = allocate(sizeof(Point) * (*count + 1));
	int kept = 0;

	for (int i = 0; i < *count; i++)
		pixels[i] = (Point){axis_position_within(&panel->x, points[i].x),
							axis_position(&panel->y, points[i].y)};
	for (int first = 0, last = 0; first < *count; first = ++last)
	{
		int least = first;
		int most = first;

		while (last + 1 < *count && fabs(pixels[last + 1].x - pixels[first].x) < RESOLUTION)
		{
			check_interrupts_at(++last);
			least = pixels[last].y < pixels[least].y ? last : least;
			most = pixels[last].y > pixels[most].y ? last : most;
		}
		for (int i = first; i <= last; i++)
			if (i == first || i == least || i == most || i == last)
				pixels[kept++] = pixels[i];
	}
	*count = kept;
	return pixels;
}

/* Where the segment from a point inside to one above the panel leaves it. */
static Point
exit_point(Point inside, Point above, double top)
{
	return (Point){inside.x + (above.x - inside.x) * (top - inside.y) / (above.y - inside.y), top};
}

static bool
is_on_level_stretch(const Point *pixels, int count, int i)
{
	return i > 0 && i < count - 1 && round(10 * pixels[i - 1].y) == round(10 * pixels[i].y) &&
		   round(10 * pixels[i + 1].y) == round(10 * pixels[i].y);
}

void
panel_line(const Panel *panel, const Style *style, const Point *points, int count)
{
	Point *pixels = thinned_pixels(panel, points, &count);
	double top = panel->y.end - RESOLUTION;
	ByteBuffer steps = {0};

	for (int i = 0; i < count; i++)
	{
		bool inside = pixels[i].y >= top;
		bool was_inside = i > 0 && pixels[i - 1].y >= top;

		if (was_inside && !inside)
			add_step(&steps, 'L', exit_point(pixels[i - 1], pixels[i], top));
		if (i > 0 && !was_inside && inside)
			add_step(&steps, 'M', exit_point(pixels[i], pixels[i - 1], top));
		if (inside && (steps.length == 0 || !is_on_level_stretch(pixels, count, i)))
			add_step(&steps, steps.length == 0 ? 'M' : 'L', pixels[i]);
	}
	figure_path(panel->figure, style, steps.data);
	release(steps.data);
	release(pixels);
}

static void
add_edge(const Panel *panel, ByteBuffer *steps, const Point *points, int count, bool backwards)
{
	Point *pixels = thinned_pixels(panel, points, &count);

	for (int turn = 0; turn < count; turn++)
	{
		int i = backwards ? count - 1 - turn : turn;
		double y = fmax(panel->y.end, fmin(panel->y.start, pixels[i].y));

		if (!is_on_level_stretch(pixels, count, i))
			add_step(steps, steps->length == 0 ? 'M' : 'L', (Point){pixels[i].x, y});
	}
	release(pixels);
}

void
panel_area(const Panel *panel, const Style *style, const Point *lower, const Point *upper,
		   int count)
{
	ByteBuffer steps = {0};

	add_edge(panel, &steps, upper, count, false);
	add_edge(panel, &steps, lower, count, true);
	figure_path(panel->figure, style, steps.data);
	release(steps.data);
}

void
panel_dot(const Panel *panel, const Style *style, Point point, double radius)
{
	figure_dot(panel->figure, style, axis_position_within(&panel->x, point.x),
			   axis_position_within(&panel->y, point.y), radius);
}

void
panel_message(const Panel *panel, const char *text)
{
	figure_text(panel->figure, (panel->x.start + panel->x.end) / 2,
				panel->y.end + 0.3 * (panel->y.start - panel->y.end), ANCHOR_MIDDLE, LABEL_FONT,
				panel->x.end - panel->x.start, text);
}
