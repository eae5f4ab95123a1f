/* The loops over a block's rows, compiled once for each level of vector instructions. */
#ifndef POOL_FIT_KERNELS_KERNEL_H
#define POOL_FIT_KERNELS_KERNEL_H

#include "math/vector/simd.h"
#include "fit/likelihood/batch.h"

typedef struct Kernel
{
	void (*scale_case_weights)(Batch *batch, double unit);

	/* Sets the weights and norms of a ragged batch, and lowers the set scales. */
	void (*share_weights)(Batch *batch);

	/*
	 * These add the value and the derivatives by the shapes, and leave those by the weights to
	 * `chain_rule`. The beta function's part of the BLP is the caller's to add.
	 */
	void (*linear)(Batch *batch);
	void (*beta)(Batch *batch);

	/* From each component's log density and its two derivatives by ln c, in the features. */
	void (*spread)(Batch *batch);

	/* Puts those there for normal components. */
	void (*normal_densities)(Batch *batch);

	void (*chain_rule)(Batch *batch, int n_means, int n_shapes);
} Kernel;

extern const Kernel portable_kernel;

#ifdef HAVE_X86_SIMD
extern const Kernel avx2_kernel;
extern const Kernel avx512_kernel;
#endif

static inline const Kernel *
chosen_kernel(void)
{
#ifdef HAVE_X86_SIMD
	if (simd_level != SIMD_PORTABLE)
		return simd_level == SIMD_AVX512 ? &avx512_kernel : &avx2_kernel;
#endif
	return &portable_kernel;
}

#endif
