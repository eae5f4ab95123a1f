#include "math/vector/simd.h"

SimdLevel simd_level = SIMD_PORTABLE;
const VectorFunctions *vectors = &portable_functions;

const char *
simd_name(SimdLevel level)
{
	static const char *const names[SIMD_LEVELS] = {"portable", "avx2", "avx512"};

	return names[level];
}

SimdLevel
simd_best(void)
{
#ifdef HAVE_X86_SIMD
	if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
		return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? SIMD_AVX512
																					   : SIMD_AVX2;
#endif
	return SIMD_PORTABLE;
}

void
simd_choose(SimdLevel level)
{
	simd_level = level;
#ifdef HAVE_X86_SIMD
	vectors = level == SIMD_AVX512 ? &avx512_functions
			  : level == SIMD_AVX2 ? &avx2_functions
								   : &portable_functions;
#endif
}
