/* <ctype.h> and strcasecmp follow the locale, and in Turkish "I" is not the capital of "i". */
#ifndef POOL_BASE_ASCII_H
#define POOL_BASE_ASCII_H

#include <stdbool.h>
#include <stddef.h>

static inline char
ascii_lower(char c)
{
	return c >= 'A' && c <= 'Z' ? (char) (c - 'A' + 'a') : c;
}

static inline bool
ascii_is_space(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The rest of the text, or NULL unless it starts with the lower-case prefix, in any case. */
static inline const char *
ascii_after_prefix(const char *text, const char *prefix)
{
	for (; *prefix != '\0'; text++, prefix++)
	{
		if (ascii_lower(*text) != *prefix)
			return NULL;
	}
	return text;
}

/* Whether the text is the lower-case word, in any case. */
static inline bool
ascii_is_word(const char *text, const char *word)
{
	const char *rest = ascii_after_prefix(text, word);

	return rest != NULL && *rest == '\0';
}

#endif
