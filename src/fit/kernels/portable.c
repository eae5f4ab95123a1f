/* Pairs of numbers, which the compiler maps to whatever the processor has. */
#include "fit/kernels/kernel.h"

#define KERNEL portable_kernel
#define TARGET
#define LANES 2
#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
#define LESSER(a, b) choose((a) < (b), a, b)
#define GREATER(a, b) choose((a) > (b), a, b)

#include "fit/kernels/body.h"
