#include "base/scan.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/ascii.h"
#include "base/buffer.h"

/* No keyword is near this long, and words are quoted in errors. */
#define MAX_WORD 63
#define EXCERPT_BYTES 20

static bool
is_word_character(char c)
{
	c = ascii_lower(c);
	return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_';
}

void
scan_fail(const Scanner *in, const char *expected)
{
	int length = 0;
	const char *found;

	/* Printable ASCII only, so that the excerpt cannot end inside a character. */
	while (length < EXCERPT_BYTES && in->at[length] >= ' ' && in->at[length] <= '~')
		length++;
	if (*in->at == '\0')
		found = "the input ends";
	else if (length == 0)
		found = format_text("found the byte 0x%02x", (unsigned char) *in->at);
	else
		found = format_text("found \"%.*s\"", length, in->at);
	fail_with(FAIL_INVALID_TEXT,
			  format_text("Expected %s at position %td, but %s.", expected, in->at - in->start + 1,
						  found),
			  in->hint != NULL ? in->hint(in->subject) : NULL, "invalid input syntax for %s",
			  in->what);
}

char
scan_peek(Scanner *in)
{
	while (ascii_is_space(*in->at))
		in->at++;
	return *in->at;
}

bool
scan_accept(Scanner *in, char c)
{
	if (scan_peek(in) != c)
		return false;
	in->at++;
	return true;
}

void
scan_expect(Scanner *in, char c)
{
	if (!scan_accept(in, c))
		scan_fail(in, format_text("\"%c\"", c));
}

void
scan_expect_end(Scanner *in)
{
	if (scan_peek(in) != '\0')
		scan_fail(in, "the end of the input");
}

char *
scan_word(Scanner *in)
{
	char word[MAX_WORD + 1];
	int length = 0;

	scan_peek(in);
	while (length < MAX_WORD && is_word_character(*in->at))
		word[length++] = ascii_lower(*in->at++);
	word[length] = '\0';
	return allocate_copy(word, length + 1);
}

bool
scan_accept_word(Scanner *in, const char *word)
{
	const char *at;

	scan_peek(in);
	at = ascii_after_prefix(in->at, word);
	if (at == NULL || is_word_character(*at))
		return false;
	in->at = at;
	return true;
}

/* The server keeps LC_NUMERIC at "C", whatever its setting lc_numeric says. */
double
scan_number(Scanner *in)
{
	char *end;
	double value;

	scan_peek(in);
	errno = 0;
	value = strtod(in->at, &end);
	if (end == in->at)
		scan_fail(in, "a number");

	/* Subnormal numbers set ERANGE too, but they are numbers. */
	if (errno == ERANGE && (value == 0 || isinf(value)))
		fail(FAIL_OUT_OF_RANGE, "\"%.*s%s\" is out of range for type double precision",
			 end - in->at > EXCERPT_BYTES ? EXCERPT_BYTES : (int) (end - in->at), in->at,
			 end - in->at > EXCERPT_BYTES ? "..." : "");
	in->at = end;
	return value;
}

static uint32_t
scan_hex4(Scanner *in)
{
	static const char digits[] = "0123456789abcdef";
	uint32_t value = 0;

	for (int i = 0; i < 4; i++, in->at++)
	{
		const char *digit = *in->at == '\0' ? NULL : strchr(digits, ascii_lower(*in->at));

		if (digit == NULL)
			scan_fail(in, "a hexadecimal digit");
		value = value << 4 | (uint32_t) (digit - digits);
	}
	return value;
}

/* After "\u". A code point past U+FFFF is written as two surrogates. */
static uint32_t
scan_code_point(Scanner *in)
{
	Scanner before = *in;
	uint32_t code = scan_hex4(in);

	if (code >= 0xd800 && code < 0xdc00 && in->at[0] == '\\' && in->at[1] == 'u')
	{
		uint32_t low;

		in->at += 2;
		low = scan_hex4(in);
		if (low >= 0xdc00 && low < 0xe000)
			return 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
	}
	if (code == 0 || (code >= 0xd800 && code < 0xe000))
		scan_fail(&before, "the code of a character");
	return code;
}

/* After the backslash. */
static void
scan_escape(Scanner *in, ByteBuffer *out)
{
	static const char letters[] = "\"\\/bfnrt";
	static const char meanings[] = "\"\\/\b\f\n\r\t";
	const char *letter = memchr(letters, *in->at, sizeof letters - 1);

	if (letter == NULL && *in->at != 'u')
		scan_fail(in, "an escape, such as \\\" or \\\\,");
	in->at++;
	if (letter != NULL)
		buffer_add_char(out, meanings[letter - letters]);
	else
		buffer_add(out, host.code_point_text(scan_code_point(in)));
}

char *
scan_string(Scanner *in)
{
	ByteBuffer text = {0};

	if (!scan_accept(in, '"'))
		scan_fail(in, "a string in double quotes");
	for (int64_t turn = 0;; turn++)
	{
		size_t plain = strcspn(in->at, "\"\\");

		check_interrupts_at(turn);
		buffer_add_bytes(&text, in->at, plain);
		in->at += plain;
		if (*in->at == '\0')
			scan_fail(in, "a closing double quote");
		if (*in->at++ == '"')
			return text.data;
		scan_escape(in, &text);
	}
}
