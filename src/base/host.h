/*
 * What the numerical core needs from the program that runs it: memory, errors and interrupts.
 *
 * Memory belongs to arenas, which the host frees whole, so core code need not free on its way out
 * and an error leaks nothing. It does free what a long loop allocates at each turn. Errors and
 * interrupts do not return: neither may happen while a GSL routine holds memory of its own.
 */
#ifndef POOL_BASE_HOST_H
#define POOL_BASE_HOST_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_at, arguments_at)                                                       \
	__attribute__((format(printf, format_at, arguments_at)))
#define COUNT_OF(array) ((int) (sizeof(array) / sizeof((array)[0])))

/* The largest value that PostgreSQL can store or send. */
#define MAX_VALUE_BYTES ((size_t) 0x3fffffff)

/* Room for the text of any double, with its terminator. */
#define NUMBER_TEXT_BYTES 32

/* Each kind maps to one SQLSTATE. */
typedef enum Failure
{
	FAIL_INVALID_PARAMETER, /* 22023: a value or option that makes no sense */
	FAIL_NULL_VALUE,        /* 22004: NULL where it can have no meaning */
	FAIL_ARRAY_SHAPE,       /* 2202E: lengths that differ, or too many dimensions */
	FAIL_OUT_OF_RANGE,      /* 22003: a result that a double cannot hold or resolve */
	FAIL_INVALID_TEXT,      /* 22P02 */
	FAIL_INVALID_BINARY,    /* 22P03 */
	FAIL_DATA,              /* 22000: rows that contradict each other or the method */
	FAIL_UNSUPPORTED,       /* 0A000 */
	FAIL_LIMIT,             /* 54000 */
	FAIL_MEMORY_SETTING,    /* 53400: more than a setting allows */
} Failure;

/* Input that gives the documented result, and yet is probably not what was meant. */
typedef enum InputWarning
{
	INPUT_COPIED_ROWS,
	INPUT_GAPS_BETWEEN_BINS,
	INPUT_NEAR_GROUP_NAME,
} InputWarning;

typedef struct Arena Arena;

typedef struct Host
{
	/* A NULL arena is the one of the current call. Blocks are aligned for doubles. */
	void *(*allocate)(Arena *arena, size_t bytes);
	void *(*reallocate)(void *block, size_t bytes);
	void (*release)(void *block);

	/* Does not return. The detail and the hint may be NULL. */
	void (*raise)(Failure kind, const char *message, const char *detail, const char *hint);
	void (*check_interrupts)(void);

	/* The shortest digits that read back exactly; returns their length. */
	int (*print_double)(double value, char *out);

	/* Text in the host's encoding, from and to the binary form, and from a JSON escape. */
	const char *(*import_text)(const char *bytes, size_t length);
	const char *(*export_text)(const char *text);
	const char *(*code_point_text)(uint32_t code_point);

	/* Optional, as a pair. The host says whether it wants a warning before that is worded. */
	bool (*wants_warning)(InputWarning kind);
	void (*warn)(const char *message, const char *detail, const char *hint);

	/* Optional: a copy of a name, without its letter case, outer white space and Unicode form. */
	char *(*fold_name)(const char *name);

	/* Optional: all of this memory is about to be written. */
	void (*expect_writes)(void *start, size_t bytes);
} Host;

/* Set once, by host_install, before anything else in the core is called. */
extern Host host;
extern void host_install(const Host *services);

static inline void *
allocate(size_t bytes)
{
	return host.allocate(NULL, bytes);
}

/* For what outlives the call, such as an aggregate's state. */
static inline void *
allocate_in(Arena *arena, size_t bytes)
{
	return host.allocate(arena, bytes);
}

extern void *allocate_zeros(size_t bytes);
extern void *allocate_copy(const void *source, size_t bytes);
extern void *allocate_copy_in(Arena *arena, const void *source, size_t bytes);

/* NULL for NULL. */
extern const char **copy_names(Arena *arena, const char *const *names, int count);

/* The block stays in its arena. */
static inline void *
reallocate(void *block, size_t bytes)
{
	return host.reallocate(block, bytes);
}

static inline void
release(void *block)
{
	if (block != NULL)
		host.release(block);
}

static inline void
expect_writes(void *start, size_t bytes)
{
	if (host.expect_writes != NULL)
		host.expect_writes(start, bytes);
}

/* Every loop whose length the user decides calls this at least every few milliseconds. */
static inline void
check_interrupts(void)
{
	host.check_interrupts();
}

/* The same for a loop with cheap turns. */
static inline void
check_interrupts_at(int64_t turn)
{
	if ((turn & 0xfff) == 0xfff)
		host.check_interrupts();
}

/* Messages follow PostgreSQL's style: a lower-case phrase, then whole sentences. */
extern _Noreturn void fail_with(Failure kind, const char *detail, const char *hint,
								const char *format, ...) PRINTF_LIKE(4, 5);
#define fail(kind, ...) fail_with(kind, NULL, NULL, __VA_ARGS__)

/* If true, the caller goes on to host.warn. */
static inline bool
wants_warning(InputWarning kind)
{
	return host.wants_warning != NULL && host.wants_warning(kind);
}

/* Pieces of messages, in the current arena. */
extern char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);
extern char *format_text_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);
extern char *number_text(double value);

#endif
