#include "plain_host.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "math/vector/simd.h"

/* Before each block, linking it into the one arena. */
typedef struct Block
{
	struct Block *previous;
	struct Block *next;
	size_t bytes;
} Block;

jmp_buf *failure_handler;
char last_failure[2048];

static Block blocks = {&blocks, &blocks, 0};
static size_t bytes_held;
static int64_t checks_until_cancel;

static void *
plain_allocate(Arena *arena, size_t bytes)
{
	Block *block;

	if (bytes > MAX_VALUE_BYTES)
		fail(FAIL_LIMIT, "working space would be larger than 1 GB");
	block = malloc(sizeof(Block) + bytes);
	if (block == NULL)
		abort();
	*block = (Block){&blocks, blocks.next, bytes};
	blocks.next = blocks.next->previous = block;
	bytes_held += bytes;
	return block + 1;
}

static void
plain_release(void *memory)
{
	Block *block = (Block *) memory - 1;

	block->previous->next = block->next;
	block->next->previous = block->previous;
	bytes_held -= block->bytes;
	free(block);
}

static void *
plain_reallocate(void *memory, size_t bytes)
{
	size_t old_bytes = ((Block *) memory - 1)->bytes;
	void *moved =
		memcpy(plain_allocate(NULL, bytes), memory, bytes < old_bytes ? bytes : old_bytes);

	plain_release(memory);
	return moved;
}

static void
plain_fail(Failure kind, const char *message, const char *detail, const char *hint)
{
	snprintf(last_failure, sizeof last_failure, "%s | %s | %s", message, detail ? detail : "",
			 hint ? hint : "");
	if (failure_handler == NULL)
	{
		fprintf(stderr, "unhandled error: %s\n", last_failure);
		abort();
	}
	longjmp(*failure_handler, 1);
}

static void
plain_check_interrupts(void)
{
	if (checks_until_cancel > 0 && --checks_until_cancel == 0)
		fail(FAIL_LIMIT, "canceled");
}

static int
plain_print_double(double value, char *out)
{
	int length = 0;

	if (!isfinite(value))
		return sprintf(out, "%s", isnan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
	for (int digits = 15; digits <= 17; digits++)
	{
		length = sprintf(out, "%.*g", digits, value);
		if (strtod(out, NULL) == value)
			break;
	}
	return length;
}

static const char *
plain_import_text(const char *bytes, size_t length)
{
	return memcpy(allocate_zeros(length + 1), bytes, length);
}

static const char *
plain_export_text(const char *text)
{
	return text;
}

static const char *
plain_code_point_text(uint32_t code)
{
	static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
	int followers = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
	unsigned char *text = allocate_zeros(5);

	for (int i = followers; i > 0; i--, code >>= 6)
		text[i] = 0x80 | (code & 0x3f);
	text[0] = lead[followers] | code;
	return (const char *) text;
}

void
plain_host_install(void)
{
	host_install(&(Host){
		.allocate = plain_allocate,
		.reallocate = plain_reallocate,
		.release = plain_release,
		.raise = plain_fail,
		.check_interrupts = plain_check_interrupts,
		.print_double = plain_print_double,
		.import_text = plain_import_text,
		.export_text = plain_export_text,
		.code_point_text = plain_code_point_text,
	});
	simd_choose(simd_best());
}

void
plain_host_reset(void)
{
	for (Block *block = blocks.next, *next; block != &blocks; block = next)
	{
		next = block->next;
		free(block);
	}
	blocks = (Block){&blocks, &blocks, 0};
	bytes_held = 0;
	checks_until_cancel = 0;
}

size_t
plain_host_bytes(void)
{
	return bytes_held;
}

void
plain_host_cancel_after(int64_t n)
{
	checks_until_cancel = n;
}
