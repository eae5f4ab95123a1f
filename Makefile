# make && make install && make installcheck; PG_CONFIG picks the server and DESTDIR stages the files.
# To build elsewhere, run "make -f <checkout>/Makefile" from an empty folder.

ROOT := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
PG_CONFIG ?= pg_config

EXTENSION = pool
EXTVERSION = 1.0
MODULE_big = pool
SOURCES := $(sort $(wildcard $(ROOT)/src/*/*.c $(ROOT)/src/*/*/*.c))
OBJS = $(SOURCES:$(ROOT)/%.c=%.o)
DATA_built = pool--$(EXTVERSION).sql

REGRESS = $(sort $(basename $(notdir $(wildcard $(ROOT)/test/sql/*.sql))))
REGRESS_OPTS = --inputdir=$(ROOT)/test --load-extension=pool --encoding=UTF8 --no-locale
EXTRA_CLEAN = $(OBJS:.o=.d)

include $(ROOT)/flags.mk
# As system headers, the server's are spared our stricter warnings.
PG_CPPFLAGS = -I$(ROOT)/src -isystem $(shell $(PG_CONFIG) --includedir-server)
PG_CFLAGS = $(POOL_CFLAGS) -fvisibility=hidden -MMD -MP
# Without --exclude-libs, Rmath's dexp would bind to the server's function of that name.
SHLIB_LINK = $(POOL_LIBS) -Wl,--exclude-libs,ALL

# The JIT cannot inline functions that call hidden symbols, so bitcode would only add a need for clang.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

pool--$(EXTVERSION).sql: $(sort $(wildcard $(ROOT)/sql/*.sql)) $(ROOT)/sql/.
	cat $(filter %.sql,$^) > $@

$(OBJS): $(ROOT)/flags.mk | object-folders

.PHONY: object-folders
object-folders:
	@mkdir -p $(sort $(dir $(OBJS)))

-include $(OBJS:.o=.d)
