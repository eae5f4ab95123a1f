#include "base/host.h"

#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Host host;

void
host_install(const Host *services)
{
	host = *services;

	/* GSL's default handler aborts, which would restart the server. */
	gsl_set_error_handler_off();
}

void *
allocate_zeros(size_t bytes)
{
	return memset(allocate(bytes), 0, bytes);
}

void *
allocate_copy(const void *source, size_t bytes)
{
	return allocate_copy_in(NULL, source, bytes);
}

void *
allocate_copy_in(Arena *arena, const void *source, size_t bytes)
{
	void *copy = allocate_in(arena, bytes);

	return bytes > 0 ? memcpy(copy, source, bytes) : copy;
}

char *
format_text_list(const char *format, va_list arguments)
{
	va_list again;
	size_t bytes;
	char *text;

	va_copy(again, arguments);
	bytes = (size_t) vsnprintf(NULL, 0, format, again) + 1;
	va_end(again);

	text = allocate(bytes);
	vsnprintf(text, bytes, format, arguments);
	return text;
}

char *
format_text(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	text = format_text_list(format, arguments);
	va_end(arguments);
	return text;
}

char *
number_text(double value)
{
	char *text = allocate(NUMBER_TEXT_BYTES);

	text[host.print_double(value, text)] = '\0';
	return text;
}

void
fail_with(Failure kind, const char *detail, const char *hint, const char *format, ...)
{
	va_list arguments;
	char *message;

	va_start(arguments, format);
	message = format_text_list(format, arguments);
	va_end(arguments);
	host.raise(kind, message, detail, hint);
	abort();
}

const char **
copy_names(Arena *arena, const char *const *names, int count)
{
	const char **copy = names != NULL ? allocate_in(arena, count * sizeof(char *)) : NULL;

	for (int i = 0; names != NULL && i < count; i++)
		copy[i] = allocate_copy_in(arena, names[i], strlen(names[i]) + 1);
	return copy;
}
