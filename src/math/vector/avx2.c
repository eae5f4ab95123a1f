#include "math/vector/simd.h"

#ifdef HAVE_X86_SIMD
#define LANES 4
#define FUNCTIONS avx2_functions
#include "math/vector/functions.h"
#endif
