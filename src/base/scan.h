/* The tokens that JSON and the text form of a forecast share. All skip white space before them. */
#ifndef POOL_BASE_SCAN_H
#define POOL_BASE_SCAN_H

#include "base/host.h"

typedef struct Scanner
{
	const char *start;
	const char *at;
	const char *what; /* the type or argument being read, for errors */

	/* Optional: makes an error's hint from the subject, which the parser keeps up to date. */
	const char *(*hint)(const void *subject);
	const void *subject;
} Scanner;

/* Says what was expected, and where. */
extern _Noreturn void scan_fail(const Scanner *in, const char *expected);

/* The next character, not consumed; '\0' at the end. */
extern char scan_peek(Scanner *in);

extern bool scan_accept(Scanner *in, char c);
extern void scan_expect(Scanner *in, char c);
extern void scan_expect_end(Scanner *in);

/* Letters, digits and underscores, in lower case; empty if there are none. */
extern char *scan_word(Scanner *in);

/* Consumes the next word if it is this one, in any case. */
extern bool scan_accept_word(Scanner *in, const char *word);

/* As float8 reads it, Infinity and NaN included. */
extern double scan_number(Scanner *in);

/* In double quotes, with JSON's escapes. */
extern char *scan_string(Scanner *in);

#endif
