/* A growing string of text or bytes. Start from {0}; it lives in the current arena. */
#ifndef POOL_CORE_BUFFER_H
#define POOL_CORE_BUFFER_H

#include "core/host.h"

typedef struct Buffer
{
	char *data; /* terminated, once anything has been added */
	size_t length;
	size_t capacity;
} Buffer;

extern void buffer_add_bytes(Buffer *buffer, const void *bytes, size_t length);
extern void buffer_add(Buffer *buffer, const char *text);
extern void buffer_add_char(Buffer *buffer, char c);
extern void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* The shortest digits that read back exactly. */
extern void buffer_add_number(Buffer *buffer, double value);

#endif
