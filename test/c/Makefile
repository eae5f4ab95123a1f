# The core and its test programs, without PostgreSQL, under AddressSanitizer and UBSan.
# Run from the root of the checkout: make -f test/c/Makefile [build/c/test_NAME]

include flags.mk

OUT ?= build/c
SANITIZE ?= -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
OPTIMIZE ?= -O1
CFLAGS = $(OPTIMIZE) -g $(POOL_CFLAGS) $(SANITIZE) -Isrc -Itest/c -MMD -MP

CORE := $(filter-out src/pg/%,$(wildcard src/*/*.c src/*/*/*.c))
TESTS := $(wildcard test/c/test_*.c)
SUPPORT := $(filter-out $(TESTS),$(wildcard test/c/*.c))
OBJECTS := $(patsubst %.c,$(OUT)/%.o,$(CORE) $(SUPPORT))

all: $(TESTS:test/c/%.c=$(OUT)/%)

$(OUT)/test_%: $(OUT)/test/c/test_%.o $(OBJECTS)
	$(CC) $(SANITIZE) $^ $(POOL_LIBS) -o $@

$(OUT)/%.o: %.c flags.mk
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -c $< -o $@

.SECONDARY:
-include $(OBJECTS:.o=.d) $(TESTS:%.c=$(OUT)/%.d)
