#include "math/vector/simd.h"

#ifdef HAVE_X86_SIMD
#define LANES 8
#define FUNCTIONS avx512_functions
#include "math/vector/functions.h"
#endif
