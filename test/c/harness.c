#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "math/vector/simd.h"

#define MAX_FAILURES_SHOWN 20

static int tests_run;
static int tests_failed;
static int64_t checks_made;
static int64_t checks_failed;
static uint64_t random_state;

static bool
record(bool holds, const char *file, int line, const char *values, const char *format,
	   va_list arguments)
{
	checks_made++;
	if (holds || ++checks_failed > MAX_FAILURES_SHOWN)
		return holds;
	fprintf(stderr, "# %s:%d: ", file, line);
	vfprintf(stderr, format, arguments);
	fprintf(stderr, "%s\n", values);
	return false;
}

bool
check_that(bool holds, const char *file, int line, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	record(holds, file, line, "", format, arguments);
	va_end(arguments);
	return holds;
}

bool
check_near(double actual, double expected, double relative, double absolute, const char *file,
		   int line, const char *format, ...)
{
	bool holds =
		actual == expected ||
		(isfinite(expected) && fabs(actual - expected) <= relative * fabs(expected) + absolute);
	char values[96] = "";
	va_list arguments;

	if (!holds)
		snprintf(values, sizeof values, ": got %.17g, expected %.17g", actual, expected);
	va_start(arguments, format);
	record(holds, file, line, values, format, arguments);
	va_end(arguments);
	return holds;
}

void
check_failure(const char *words, const char *file, int line)
{
	check_that(last_failure[0] != '\0' && strstr(last_failure, words) != NULL, file, line,
			   "expected an error with \"%s\", got \"%s\"", words, last_failure);
}

void
run_test(const char *name, void (*test)(void))
{
	jmp_buf handler;
	bool passed;

	checks_made = checks_failed = 0;
	random_seed(1);
	simd_choose(simd_best());
	failure_handler = &handler;
	if (setjmp(handler) == 0)
		test();
	else
		check_that(false, name, 0, "raised %s", last_failure);
	failure_handler = NULL;
	plain_host_reset();

	passed = checks_made > 0 && checks_failed == 0;
	tests_failed += !passed;
	printf("%s %d - %s (%lld checks, %lld failed)\n", passed ? "ok" : "not ok", ++tests_run, name,
		   (long long) checks_made, (long long) checks_failed);
	fflush(stdout);
}

void
random_seed(uint64_t seed)
{
	random_state = seed;
}

/* SplitMix64. */
double
random_uniform(void)
{
	uint64_t z = random_state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return ((double) ((z ^ z >> 31) >> 12) + 0.5) * 0x1p-52;
}

double
random_normal(void)
{
	double radius = sqrt(-2 * log(random_uniform()));

	return radius * cos(2 * M_PI * random_uniform());
}

double
random_log_uniform(double least, double most)
{
	return exp(log(least) + random_uniform() * (log(most) - log(least)));
}

int
random_below(int limit)
{
	return (int) (random_uniform() * limit);
}

int
main(void)
{
	plain_host_install();
	run_tests();
	printf("1..%d\n", tests_run);
	return tests_failed > 0;
}
