#include "fit/kernels/kernel.h"

#define LANES 2
#define KERNEL portable_kernel
#include "fit/kernels/body.h"
