/*
 * The harness of the core's tests: a host on the C library, checks that print TAP, and seeded
 * random numbers. A test program defines run_tests, which calls RUN for each of its tests.
 */
#ifndef POOL_TEST_HARNESS_H
#define POOL_TEST_HARNESS_H

#include "plain_host.h"

extern void run_tests(void);

/* One TAP line. A test fails if a check fails, if it raises an error, or if it checks nothing. */
#define RUN(test) run_test(#test, test)
extern void run_test(const char *name, void (*test)(void));

/* The format and its arguments describe the case, and are printed only on failure. */
#define CHECK(condition, ...) check_that((condition), __FILE__, __LINE__, __VA_ARGS__)
extern bool check_that(bool holds, const char *file, int line, const char *format, ...)
	PRINTF_LIKE(4, 5);

/* Passes if the two are equal, or differ by at most relative * |expected| + absolute. */
#define CHECK_NEAR(actual, expected, relative, absolute, ...)                                      \
	check_near((actual), (expected), (relative), (absolute), __FILE__, __LINE__, __VA_ARGS__)
extern bool check_near(double actual, double expected, double relative, double absolute,
					   const char *file, int line, const char *format, ...) PRINTF_LIKE(7, 8);

/* Passes if the statement raises an error with `words` in its message, detail or hint. */
#define CHECK_FAILS(statement, words)                                                              \
	do                                                                                             \
	{                                                                                              \
		jmp_buf *outer = failure_handler;                                                          \
		jmp_buf handler;                                                                           \
                                                                                                   \
		last_failure[0] = '\0';                                                                    \
		failure_handler = &handler;                                                                \
		if (setjmp(handler) == 0)                                                                  \
			(void) (statement);                                                                    \
		failure_handler = outer;                                                                   \
		check_failure((words), __FILE__, __LINE__);                                                \
	} while (0)
extern void check_failure(const char *words, const char *file, int line);

/* Each test starts from the same seed. */
extern void random_seed(uint64_t seed);
extern double random_uniform(void); /* strictly between 0 and 1 */
extern double random_normal(void);
extern double random_log_uniform(double least, double most);
extern int random_below(int limit);

#endif
