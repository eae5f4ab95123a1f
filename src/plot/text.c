#include "plot/text.h"

#include <string.h>

#define REPLACEMENT 0xfffd
#define ELLIPSIS "\u2026"

/* In ems, from DejaVu Sans. Marks get a little width, so that no run of them fits without end. */
static const struct
{
	uint32_t last;
	double width;
} script_widths[] = {
	{0x00bf, 0.84}, /* Latin-1 signs */
	{0x00df, 0.80}, /* accented capitals */
	{0x02ff, 0.70}, /* other Latin */
	{0x036f, 0.05}, /* combining marks */
	{0x042f, 0.95}, /* Greek, Cyrillic capitals */
	{0x07ff, 0.80}, /* Cyrillic, Armenian, Hebrew, Arabic */
	{0x206f, 1.05}, /* Indic scripts, punctuation */
	{0x209f, 0.55}, /* superscripts */
	{0x22ff, 0.90}, /* mathematics */
	{0x2bff, 1.35}, /* pictographs */
	{0xfdef, 1.05}, /* Chinese, Japanese, Korean */
	{0xfdff, 4.00}, /* Arabic ligatures of whole phrases */
	{0xffff, 1.05},
};

#define EMOJI_WIDTH 1.4

/* Moves *at past one code point, or past one byte if none starts there. */
static uint32_t
decode(const char **at)
{
	static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
	const unsigned char *bytes = (const unsigned char *) (*at)++;
	int more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
	uint32_t code = bytes[0] & (0x3f >> more);

	if (bytes[0] < 0x80)
		return bytes[0];
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
		return REPLACEMENT;
	for (int i = 1; i <= more; i++)
	{
		if ((bytes[i] & 0xc0) != 0x80)
			return REPLACEMENT;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return REPLACEMENT;
	*at += more;
	return code;
}

/*
 * The next character as it is shown. XML forbids most controls even as references, and a
 * directional override or a stray end of an isolate would reverse the text that follows a label.
 */
static uint32_t
next_character(const char **at)
{
	uint32_t code = decode(at);
	bool blank = (code >= '\t' && code <= '\r') || code == 0x2028 || code == 0x2029;
	bool control = code < 0x20 || (code >= 0x7f && code <= 0x9f);
	bool directional = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
	bool noncharacter = (code & 0xfffe) == 0xfffe || (code >= 0xfdd0 && code <= 0xfdef);

	if (blank)
		return ' ';
	return control || directional || noncharacter ? REPLACEMENT : code;
}

void
text_add_escaped(ByteBuffer *out, const char *text)
{
	for (int64_t turn = 0; *text != '\0'; turn++)
	{
		uint32_t code = next_character(&text);

		check_interrupts_at(turn);
		if (code == '<')
			buffer_add(out, "&lt;");
		else if (code == '>')
			buffer_add(out, "&gt;");
		else if (code == '&')
			buffer_add(out, "&amp;");
		else if (code == '"')
			buffer_add(out, "&quot;");
		else if (code == '\'' || code >= 0x80)
			buffer_format(out, "&#%u;", (unsigned) code);
		else
			buffer_add_char(out, (char) code);
	}
}

static double
ascii_width(char c)
{
	if (strchr(" ',./:;IJ\\fijl|", c))
		return 0.34;
	if (strchr("!()-[]rt", c))
		return 0.42;
	if (strchr("#%&+<=>@MW^mw~", c))
		return 1;
	return c >= 'A' && c <= 'Z' ? 0.79 : 0.64;
}

static double
character_width(uint32_t code)
{
	if (code < 0x80)
		return ascii_width((char) code);
	for (int i = 0; i < COUNT_OF(script_widths); i++)
		if (code <= script_widths[i].last)
			return script_widths[i].width;
	return EMOJI_WIDTH;
}

double
text_width(const char *text, double size)
{
	double ems = 0;

	for (int64_t turn = 0; *text != '\0'; turn++)
	{
		check_interrupts_at(turn);
		ems += character_width(next_character(&text));
	}
	return ems * size;
}

/* The end of the longest beginning that fits. */
static const char *
fitting_end(const char *text, double size, double room)
{
	for (int64_t turn = 0; *text != '\0'; turn++)
	{
		const char *next = text;

		check_interrupts_at(turn);
		room -= size * character_width(next_character(&next));
		if (room < 0)
			break;
		text = next;
	}
	return text;
}

const char *
text_shorten(const char *text, double size, double room)
{
	double width = text_width(text, size);
	double kept = room - text_width(ELLIPSIS, size);
	const char *tail;

	if (width <= room)
		return text;
	tail = fitting_end(text, size, width - 0.4 * kept);
	if (*tail != '\0')
		decode(&tail);
	return format_text("%.*s" ELLIPSIS "%s", (int) (fitting_end(text, size, 0.6 * kept) - text),
					   text, tail);
}

const char *
text_take_line(const char **text, double size, double room)
{
	const char *start = *text;
	const char *end = fitting_end(start, size, room);
	const char *space = end;

	if (*end != '\0')
	{
		while (space > start && *space != ' ')
			space--;
		if (space > start)
			end = space;
		else if (end == start)
			decode(&end);
	}
	*text = end + strspn(end, " ");
	return format_text("%.*s", (int) (end - start), start);
}
