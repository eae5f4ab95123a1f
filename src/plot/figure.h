/*
 * An SVG figure, built from the top down: title, panels, legend, notes. It has no ids and no style
 * sheet, so any number of figures can be inlined in a page without touching it or each other.
 */
#ifndef POOL_PLOT_FIGURE_H
#define POOL_PLOT_FIGURE_H

#include "base/buffer.h"

/* The colours are Okabe and Ito's, which stay apart under every common kind of colour blindness. */
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define GREEN "#009e73"
#define PURPLE "#cc79a7"
#define ORANGE "#e69f00"
#define SKY "#56b4e9"
#define INK "#222222"
#define MUTED "#595959"

#define FIGURE_WIDTH 640
#define EMBEDDED_WIDTH 320
#define FIGURE_MARGIN 14
#define LABEL_FONT 13

typedef enum Mark
{
	MARK_LINE,
	MARK_AREA,
	MARK_DOT,
	MARK_STEM, /* a line that ends in a dot */
} Mark;

typedef struct Style
{
	Mark mark;
	const char *colour;
	double width;       /* of a line */
	const char *dashes; /* or NULL */
	double fade;        /* 0 is opaque */
} Style;

extern const Style data_style;
extern const Style reference_style;
extern const Style band_style;

typedef struct Key
{
	const Style *style;
	const char *label;
} Key;

typedef struct Figure
{
	const char *title;
	bool embedded; /* in a page, which shows the title and the legend itself */
	double width;
	double height; /* used so far */
	ByteBuffer body;
} Figure;

extern Figure figure_begin(const char *title, double width);
extern Figure figure_begin_embedded(const char *title, double width);

extern void figure_legend(Figure *figure, const Key *keys, int count);
extern void figure_note(Figure *figure, const char *text);

/* Screen readers speak the title and then the description. */
extern void figure_end(Figure *figure, const char *description, ByteBuffer *out);

/* The rest draw at a place given in pixels. */

typedef enum Anchor
{
	ANCHOR_START,
	ANCHOR_MIDDLE,
	ANCHOR_END,
} Anchor;

/* One line, centred on y. If it is wider than `room` it is shortened, and whole in a tooltip. */
extern void figure_text(Figure *figure, double x, double y, Anchor anchor, double size, double room,
						const char *text);

/* Reads upwards, centred on the point. */
extern void figure_upright_text(Figure *figure, double x, double y, const char *text);

extern void figure_line(Figure *figure, const Style *style, double x1, double y1, double x2,
						double y2);
extern void figure_dot(Figure *figure, const Style *style, double x, double y, double radius);

/* `steps` is SVG path data; if NULL, nothing is drawn. */
extern void figure_path(Figure *figure, const Style *style, const char *steps);

/* What is drawn between these two shares a tooltip, unless that is NULL. */
extern void figure_begin_group(Figure *figure, const char *tooltip);
extern void figure_end_group(Figure *figure);

#endif
