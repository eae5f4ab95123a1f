# make && make install && make installcheck; PG_CONFIG picks the server and DESTDIR stages the files.
# To build elsewhere, run "make -f <checkout>/Makefile" from an empty folder.
# "make dist" packs the last commit as a source archive for PGXN.

ROOT := $(patsubst %/,%,$(dir $(firstword $(MAKEFILE_LIST))))
PG_CONFIG ?= pg_config

EXTENSION = pool
MODULE_big = pool
SOURCES := $(sort $(wildcard $(ROOT)/src/*/*.c $(ROOT)/src/*/*/*.c))
OBJS = $(SOURCES:$(ROOT)/%.c=%.o)
DATA_built = pool--1.0.sql pool--1.0--1.1.sql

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

# A build in another folder takes only sources from the checkout, which may hold a build of its own.
VPATH =
vpath %.c $(ROOT)
vpath %.control $(ROOT)

# The script that leads to a version. A folder is a prerequisite too, for files that leave it.
script_parts = $(ROOT)/sql/header.sql \
	$(foreach folder,$(1) closing,$(sort $(wildcard $(ROOT)/sql/$(folder)/*.sql)) $(ROOT)/sql/$(folder)/.)

pool--1.0.sql: $(call script_parts,1.0)
pool--1.0--1.1.sql: $(call script_parts,1.1)
$(DATA_built):
	cat $(filter %.sql,$^) > $@

$(OBJS): $(ROOT)/flags.mk | object-folders

.PHONY: object-folders
object-folders:
	@mkdir -p $(sort $(dir $(OBJS)))

RELEASE = pool-$(shell sed -n 's/^  "version": "\(.*\)",$$/\1/p' $(ROOT)/META.json)

.PHONY: dist
dist:
	git -C $(ROOT) archive --prefix $(RELEASE)/ --output '$(CURDIR)/$(RELEASE).zip' HEAD

-include $(OBJS:.o=.d)
