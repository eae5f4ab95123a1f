/*
 * The vector forms of exp, log and erfc come from glibc's libmvec. They are looked up at run time,
 * since erfc joined it only in glibc 2.35 and other C libraries have none: where one is missing,
 * the scalar function does the work.
 */
#include "math/simd.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#ifdef HAVE_X86_SIMD
#include <dlfcn.h>
#include <immintrin.h>
#endif

typedef struct Elementary
{
	const char *name;
	double (*scalar)(double);
	void *vector; /* for the level in use, or NULL */
} Elementary;

static Elementary exponential = {"exp", exp};
static Elementary logarithm = {"log", log};
static Elementary error_complement = {"erfc", erfc};

SimdLevel simd_level = SIMD_PORTABLE;

const char *
simd_name(SimdLevel level)
{
	static const char *const names[SIMD_LEVELS] = {"portable", "avx2", "avx512"};

	return names[level];
}

#ifdef HAVE_X86_SIMD

SimdLevel
simd_best(void)
{
	if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
		return SIMD_PORTABLE;
	if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq"))
		return SIMD_AVX2;
	return SIMD_AVX512;
}

static void *
find_vector_form(const char *name, SimdLevel level)
{
	static void *library;
	char symbol[32];

	if (level == SIMD_PORTABLE)
		return NULL;
	if (library == NULL)
		library = dlopen("libmvec.so.1", RTLD_NOW | RTLD_LOCAL);
	snprintf(symbol, sizeof symbol, "_ZGV%sv_%s", level == SIMD_AVX512 ? "eN8" : "dN4", name);
	return library != NULL ? dlsym(library, symbol) : NULL;
}

/* The last, partial vector is padded with ones, so a result does not depend on its position. */
TARGET_AVX2 static void
apply_avx2(void *symbol, double *out, const double *in, int count)
{
	__m256d (*function)(__m256d) = (__m256d(*)(__m256d)) symbol;
	double rest[4] = {1, 1, 1, 1};
	int i = 0;

	for (; i + 4 <= count; i += 4)
		_mm256_storeu_pd(out + i, function(_mm256_loadu_pd(in + i)));
	if (i == count)
		return;
	memcpy(rest, in + i, (count - i) * sizeof(double));
	_mm256_storeu_pd(rest, function(_mm256_loadu_pd(rest)));
	memcpy(out + i, rest, (count - i) * sizeof(double));
}

TARGET_AVX512 static void
apply_avx512(void *symbol, double *out, const double *in, int count)
{
	__m512d (*function)(__m512d) = (__m512d(*)(__m512d)) symbol;
	__mmask8 rest = (1 << count % 8) - 1;
	int i = 0;

	for (; i + 8 <= count; i += 8)
		_mm512_storeu_pd(out + i, function(_mm512_loadu_pd(in + i)));
	if (i < count)
		_mm512_mask_storeu_pd(out + i, rest,
							  function(_mm512_mask_loadu_pd(_mm512_set1_pd(1), rest, in + i)));
}

#else

SimdLevel
simd_best(void)
{
	return SIMD_PORTABLE;
}

static void *
find_vector_form(const char *name, SimdLevel level)
{
	return NULL;
}

#endif

void
simd_choose(SimdLevel level)
{
	simd_level = level;
	exponential.vector = find_vector_form(exponential.name, level);
	logarithm.vector = find_vector_form(logarithm.name, level);
	error_complement.vector = find_vector_form(error_complement.name, level);
}

static void
apply(const Elementary *function, double *out, const double *in, int count)
{
#ifdef HAVE_X86_SIMD
	if (function->vector != NULL)
	{
		(simd_level == SIMD_AVX512 ? apply_avx512 : apply_avx2)(function->vector, out, in, count);
		return;
	}
#endif
	for (int i = 0; i < count; i++)
		out[i] = function->scalar(in[i]);
}

void
vector_exp(double *out, const double *in, int count)
{
	apply(&exponential, out, in, count);
}

void
vector_log(double *out, const double *in, int count)
{
	apply(&logarithm, out, in, count);
}

void
vector_erfc(double *out, const double *in, int count)
{
	apply(&error_complement, out, in, count);
}
