#include "base/wire.h"

#include <limits.h>
#include <string.h>

static void
put_big_endian(ByteBuffer *out, uint64_t value, int length)
{
	unsigned char bytes[8];

	for (int i = length - 1; i >= 0; i--, value >>= 8)
		bytes[i] = value & 0xff;
	buffer_add_bytes(out, bytes, length);
}

void
wire_put_byte(ByteBuffer *out, uint8_t value)
{
	put_big_endian(out, value, 1);
}

void
wire_put_uint32(ByteBuffer *out, uint32_t value)
{
	put_big_endian(out, value, 4);
}

void
wire_put_int64(ByteBuffer *out, int64_t value)
{
	put_big_endian(out, (uint64_t) value, 8);
}

void
wire_put_double(ByteBuffer *out, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof bits);
	put_big_endian(out, bits, 8);
}

void
wire_put_text(ByteBuffer *out, const char *text)
{
	const char *exported = host.export_text(text);

	wire_put_uint32(out, strlen(exported));
	buffer_add(out, exported);
}

void
wire_fail(const Wire *in, const char *detail)
{
	fail_with(FAIL_INVALID_BINARY, detail, NULL, "invalid binary data for type %s", in->what);
}

const char *
wire_get_bytes(Wire *in, size_t length)
{
	const char *bytes = in->at;

	if (length > (size_t) (in->end - in->at))
		wire_fail(in, "The data ends too soon.");
	in->at += length;
	return bytes;
}

static uint64_t
get_big_endian(Wire *in, int length)
{
	const unsigned char *bytes = (const unsigned char *) wire_get_bytes(in, length);
	uint64_t value = 0;

	for (int i = 0; i < length; i++)
		value = value << 8 | bytes[i];
	return value;
}

uint8_t
wire_get_byte(Wire *in)
{
	return get_big_endian(in, 1);
}

uint32_t
wire_get_uint32(Wire *in)
{
	return get_big_endian(in, 4);
}

int64_t
wire_get_int64(Wire *in)
{
	return (int64_t) get_big_endian(in, 8);
}

double
wire_get_double(Wire *in)
{
	uint64_t bits = get_big_endian(in, 8);
	double value;

	memcpy(&value, &bits, sizeof value);
	return value;
}

int
wire_get_count(Wire *in, size_t item_bytes)
{
	uint32_t count = wire_get_uint32(in);

	if (count > INT_MAX || count * item_bytes > (size_t) (in->end - in->at))
		wire_fail(in, format_text("The data is too short for a count of %u.", count));
	return (int) count;
}

const char *
wire_get_text(Wire *in)
{
	int length = wire_get_count(in, 1);
	const char *bytes = wire_get_bytes(in, length);

	if (memchr(bytes, '\0', length) != NULL)
		wire_fail(in, "A name holds a zero byte.");
	return host.import_text(bytes, length);
}

void
wire_expect_end(const Wire *in)
{
	if (in->at != in->end)
		wire_fail(in, "The data goes on after the value.");
}
