# The core and the fuzz targets as one program, by the rules of the C tests. scripts/fuzz runs this.

CC = clang
OUT = build/fuzz
SANITIZE = -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Wno-unknown-warning-option
include test/c/Makefile

FUZZ_OBJECTS := $(patsubst %.c,$(OUT)/%.o,$(CORE) test/c/plain_host.c $(wildcard test/fuzz/*.c))

$(OUT)/fuzzer: $(FUZZ_OBJECTS)
	$(CC) $(SANITIZE) $^ $(POOL_LIBS) -o $@

-include $(FUZZ_OBJECTS:.o=.d)
