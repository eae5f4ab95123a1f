/* Binary forms that leave the process: big-endian, unaligned, and checked as they are read. */
#ifndef POOL_BASE_WIRE_H
#define POOL_BASE_WIRE_H

#include "base/buffer.h"

extern void wire_put_byte(ByteBuffer *out, uint8_t value);
extern void wire_put_uint32(ByteBuffer *out, uint32_t value);
extern void wire_put_int64(ByteBuffer *out, int64_t value);
extern void wire_put_double(ByteBuffer *out, double value);

/* A length, then the text in the client's encoding. */
extern void wire_put_text(ByteBuffer *out, const char *text);

typedef struct Wire
{
	const char *at;
	const char *end;
	const char *what; /* the type's name, for errors */
} Wire;

extern _Noreturn void wire_fail(const Wire *in, const char *detail);

/* The next `length` bytes, in place. */
extern const char *wire_get_bytes(Wire *in, size_t length);
extern uint8_t wire_get_byte(Wire *in);
extern uint32_t wire_get_uint32(Wire *in);
extern int64_t wire_get_int64(Wire *in);
extern double wire_get_double(Wire *in);
extern const char *wire_get_text(Wire *in);

/* A count of items of at least `item_bytes` each, which the rest of the input can hold. */
extern int wire_get_count(Wire *in, size_t item_bytes);

extern void wire_expect_end(const Wire *in);

#endif
