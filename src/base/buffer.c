#include "base/buffer.h"

#include <string.h>

/* Leaves room for the header of the SQL value that the buffer becomes. */
#define MAX_BUFFER_BYTES (MAX_VALUE_BYTES - 8)

/* Returns the end of the contents, with room there for `more` bytes and a terminator. */
static char *
make_room(ByteBuffer *buffer, size_t more)
{
	size_t capacity;

	if (more < buffer->capacity - buffer->length)
		return buffer->data + buffer->length;
	if (more >= MAX_BUFFER_BYTES - buffer->length)
		fail(FAIL_LIMIT, "value would be larger than 1 GB");

	capacity = 2 * (buffer->length + more) + 64;
	if (capacity > MAX_BUFFER_BYTES)
		capacity = MAX_BUFFER_BYTES;
	buffer->data = buffer->data ? reallocate(buffer->data, capacity) : allocate(capacity);
	buffer->capacity = capacity;
	return buffer->data + buffer->length;
}

void
buffer_add_bytes(ByteBuffer *buffer, const void *bytes, size_t length)
{
	char *end = make_room(buffer, length);

	if (length > 0)
		memcpy(end, bytes, length);
	end[length] = '\0';
	buffer->length += length;
}

void
buffer_add(ByteBuffer *buffer, const char *text)
{
	buffer_add_bytes(buffer, text, strlen(text));
}

void
buffer_add_char(ByteBuffer *buffer, char c)
{
	buffer_add_bytes(buffer, &c, 1);
}

void
buffer_format(ByteBuffer *buffer, const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	text = format_text_list(format, arguments);
	va_end(arguments);
	buffer_add(buffer, text);
	release(text);
}

void
buffer_add_number(ByteBuffer *buffer, double value)
{
	char digits[NUMBER_TEXT_BYTES];

	buffer_add_bytes(buffer, digits, host.print_double(value, digits));
}
