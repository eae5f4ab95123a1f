#include "math/vector/simd.h"

#define LANES 2
#define FUNCTIONS portable_functions
#include "math/vector/functions.h"
