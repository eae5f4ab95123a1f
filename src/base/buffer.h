/* A growing string of text or bytes. Start from {0}; it lives in the current arena. */
#ifndef POOL_BASE_BUFFER_H
#define POOL_BASE_BUFFER_H

#include "base/host.h"

typedef struct ByteBuffer
{
	char *data; /* terminated, once anything has been added */
	size_t length;
	size_t capacity;
} ByteBuffer;

extern void buffer_add_bytes(ByteBuffer *buffer, const void *bytes, size_t length);
extern void buffer_add(ByteBuffer *buffer, const char *text);
extern void buffer_add_char(ByteBuffer *buffer, char c);
extern void buffer_format(ByteBuffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* The shortest digits that read back exactly. */
extern void buffer_add_number(ByteBuffer *buffer, double value);

#endif
