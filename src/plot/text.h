/* Text that users wrote, on its way into SVG or HTML. It comes as UTF-8, which may be malformed. */
#ifndef POOL_PLOT_TEXT_H
#define POOL_PLOT_TEXT_H

#include "base/buffer.h"

/*
 * Adds text that is safe as content or as a quoted attribute, in XML and in HTML. What it adds is
 * pure ASCII, so it survives any database or client encoding. Line breaks and tabs become spaces;
 * other control characters and malformed bytes become U+FFFD.
 */
extern void text_add_escaped(ByteBuffer *out, const char *text);

/*
 * An estimate in pixels, for a font of `size` pixels. The reader's font is unknown, so this assumes
 * one of the widest in common use.
 */
extern double text_width(const char *text, double size);

/* Cuts out the middle if it is too wide: labels of one family tend to differ at their ends. */
extern const char *text_shorten(const char *text, double size, double room);

/* The first line of *text that fits, broken at a space if there is one; *text moves past it. */
extern const char *text_take_line(const char **text, double size, double room);

#endif
