#include "plot/figure.h"

#include <math.h>

#include "plot/text.h"

#define TITLE_FONT 16
#define NOTE_FONT 12
#define MAX_LINES 4
#define LINE_SPACING 1.35

/* How much wider bold type is. */
#define BOLD 1.18

/* In ems: a title or a tooltip is cut beyond a few hundred letters. */
#define LONGEST_TOOLTIP 400

#define SWATCH_WIDTH 28
#define SWATCH_GAP 7
#define KEY_GAP 14
#define KEY_HEIGHT 19

const Style data_style = {MARK_LINE, BLUE, 2};
const Style reference_style = {MARK_LINE, INK, 1.2, "5 4"};
const Style band_style = {MARK_AREA, INK, .fade = 0.84};

static void
add_tooltip(ByteBuffer *out, const char *text)
{
	buffer_add(out, "<title>");
	text_add_escaped(out, text_shorten(text, 1, LONGEST_TOOLTIP));
	buffer_add(out, "</title>");
}

void
figure_begin_group(Figure *figure, const char *tooltip)
{
	buffer_add(&figure->body, "<g>");
	if (tooltip != NULL)
		add_tooltip(&figure->body, tooltip);
}

void
figure_end_group(Figure *figure)
{
	buffer_add(&figure->body, "</g>\n");
}

static void
add_text(Figure *figure, const char *attributes, double size, const char *text)
{
	/* Word processors and PDF converters ignore SVG's own ways to centre on a line. */
	buffer_format(&figure->body, "<text %s dy=\"%.1f\" font-size=\"%g\">", attributes, 0.35 * size,
				  size);
	text_add_escaped(&figure->body, text);
	buffer_add(&figure->body, "</text>\n");
}

void
figure_text(Figure *figure, double x, double y, Anchor anchor, double size, double room,
			const char *text)
{
	static const char *const anchors[] = {"start", "middle", "end"};
	const char *shown = text_shorten(text, size, room);

	if (shown != text)
		figure_begin_group(figure, text);
	add_text(figure, format_text("x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"", x, y, anchors[anchor]),
			 size, shown);
	if (shown != text)
		figure_end_group(figure);
}

void
figure_upright_text(Figure *figure, double x, double y, const char *text)
{
	add_text(
		figure,
		format_text("transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\"", x, y),
		LABEL_FONT, text);
}

static void
end_shape(Figure *figure, const Style *style)
{
	if (style->fade > 0)
		buffer_format(&figure->body, " opacity=\"%.2f\"", 1 - style->fade);
	buffer_add(&figure->body, "/>\n");
}

void
figure_path(Figure *figure, const Style *style, const char *steps)
{
	ByteBuffer *out = &figure->body;

	if (steps == NULL)
		return;
	buffer_add(out, "<path d=\"");
	buffer_add(out, steps);
	if (style->mark == MARK_AREA)
		buffer_format(out, "\" fill=\"%s\"", style->colour);
	else
		buffer_format(out, "\" fill=\"none\" stroke=\"%s\" stroke-width=\"%g\"", style->colour,
					  style->width);
	if (style->dashes != NULL)
		buffer_format(out, " stroke-dasharray=\"%s\"", style->dashes);
	end_shape(figure, style);
}

void
figure_line(Figure *figure, const Style *style, double x1, double y1, double x2, double y2)
{
	char *steps = format_text("M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2);

	figure_path(figure, style, steps);
	release(steps);
}

void
figure_dot(Figure *figure, const Style *style, double x, double y, double radius)
{
	buffer_format(&figure->body, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"", x, y,
				  radius, style->colour);
	end_shape(figure, style);
}

static void
add_paragraph(Figure *figure, const char *text, double size, bool bold)
{
	double room = (figure->width - 2 * FIGURE_MARGIN) / (bold ? BOLD : 1);
	const char *look = bold ? "font-weight=\"bold\"" : "fill=\"" MUTED "\"";

	for (int line = 1; line <= MAX_LINES && *text != '\0'; line++)
	{
		double y = figure->height + size * LINE_SPACING / 2;

		add_text(figure, format_text("x=\"%d\" y=\"%.1f\" %s", FIGURE_MARGIN, y, look), size,
				 line < MAX_LINES ? text_take_line(&text, size, room)
								  : text_shorten(text, size, room));
		figure->height += size * LINE_SPACING;
	}
}

Figure
figure_begin(const char *title, double width)
{
	Figure figure = {.title = title, .width = width, .height = FIGURE_MARGIN};

	add_paragraph(&figure, title, TITLE_FONT, true);
	return figure;
}

Figure
figure_begin_embedded(const char *title, double width)
{
	return (Figure){.title = title, .embedded = true, .width = width};
}

void
figure_note(Figure *figure, const char *text)
{
	figure->height += 4;
	add_paragraph(figure, text, NOTE_FONT, false);
}

static void
add_swatch(Figure *figure, const Style *style, double x, double y)
{
	if (style->mark == MARK_AREA)
		figure_path(figure, style,
					format_text("M%.1f %.1fh%dv12h-%dz", x, y - 6, SWATCH_WIDTH, SWATCH_WIDTH));
	else
		figure_line(figure, style, x, y, x + SWATCH_WIDTH, y);
	if (style->mark == MARK_DOT)
		figure_dot(figure, style, x + SWATCH_WIDTH / 2.0, y, 3.5);
	if (style->mark == MARK_STEM)
		figure_dot(figure, style, x + SWATCH_WIDTH - 3, y, 3.5);
}

static double
key_width(const Key *key)
{
	return SWATCH_WIDTH + SWATCH_GAP + text_width(key->label, NOTE_FONT) + KEY_GAP;
}

/* Keys that fit on one line follow each other; more stand in columns. */
void
figure_legend(Figure *figure, const Key *keys, int count)
{
	double room = figure->width - 2 * FIGURE_MARGIN + KEY_GAP;
	double total = 0;
	double widest = 0;
	double x = 0;
	int columns;

	if (figure->embedded || count == 0)
		return;
	for (int i = 0; i < count; i++)
	{
		total += key_width(&keys[i]);
		widest = fmax(widest, key_width(&keys[i]));
	}
	columns = total <= room ? count : (int) fmax(floor(room / widest), count > 8 ? 2 : 1);

	for (int i = 0; i < count; i++)
	{
		double width = total <= room ? key_width(&keys[i]) : room / columns;
		double y;

		if (i % columns == 0)
		{
			x = FIGURE_MARGIN;
			figure->height += KEY_HEIGHT;
		}
		y = figure->height - KEY_HEIGHT / 2.0;
		add_swatch(figure, keys[i].style, x, y);
		figure_text(figure, x + SWATCH_WIDTH + SWATCH_GAP, y, ANCHOR_START, NOTE_FONT,
					width - SWATCH_WIDTH - SWATCH_GAP - KEY_GAP + 1, keys[i].label);
		x += width;
	}
}

void
figure_end(Figure *figure, const char *description, ByteBuffer *out)
{
	double height = ceil(figure->height + (figure->embedded ? 0 : FIGURE_MARGIN));

	buffer_format(out,
				  "<svg%s width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" role=\"img\""
				  " font-family=\"Helvetica, Arial, sans-serif\" direction=\"ltr\" fill=\"" INK "\""
				  " stroke-linejoin=\"round\">",
				  figure->embedded ? "" : " xmlns=\"http://www.w3.org/2000/svg\"", figure->width,
				  height, figure->width, height);
	add_tooltip(out, figure->title);
	buffer_add(out, "<desc>");
	text_add_escaped(out, description);
	buffer_format(out, "</desc>\n<rect width=\"%.0f\" height=\"%.0f\" fill=\"#ffffff\"/>\n",
				  figure->width, height);
	buffer_add(out, figure->body.data);
	buffer_add(out, "</svg>");
	release(figure->body.data);
}
