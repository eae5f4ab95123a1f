# Compiler and linker flags that the extension, the C tests and the fuzzers share.

# Contraction is off so that a formula rounds alike on every processor; kernels ask for FMA by name.
POOL_CFLAGS = -std=gnu11 -fno-math-errno -fno-trapping-math -ffp-contract=off -ftree-vectorize \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wno-clobbered \
	-Wmissing-prototypes -Wdeclaration-after-statement -Wvla -Wshadow $(if $(WERROR),-Werror)

POOL_LIBS = -l:libRmath.a -lgsl -lgslcblas -lm
