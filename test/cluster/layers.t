#!/usr/bin/env bash
# The lint step keeps the layers of src in order.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=test/lib/mocks.sh
. "$POOL_ROOT/test/lib/mocks.sh"

cd "$POOL_ROOT"
succeeds 'the tree keeps to its layers' scripts/lib/layers

# A checkout with no source, whose lint step needs no linter.
mkdir "$SCRATCH/tree"
cp -r scripts "$SCRATCH/tree"
cd "$SCRATCH/tree"
echo 'need_lint_packages() { :; }' >>scripts/lib/packages.sh
mock clang-format <<<'exit 0'

# lint FILE HEADER: what is said of a src whose one file includes that header, and then the status.
lint() {
	rm -rf src
	mkdir -p "src/${1%/*}"
	echo "#include $2" >"src/$1"
	PATH=$MOCKS:$PATH scripts/lint src 2>&1
	echo "status $?"
}

is "$(lint fit/rows/a.h '"math/sum.h"')" 'status 0' 'an include may go down'
is "$(lint pg/a.h '"postgres.h"')" 'status 0' 'pg may include PostgreSQL'
like "$(lint math/a.h '"fit/fit.h"')" '^src/math/a.h:1: .*layer above.*status 1$' 'none may go up'
like "$(lint math/a.h '"../fit/fit.h"')" 'path from src.*status 1$' 'nor by a relative path'
like "$(lint plot/a.h '"fmgr.h"')" 'PostgreSQL.*status 1$' 'the core is free of PostgreSQL'
like "$(lint base/a.h '<utils/array.h>')" 'PostgreSQL.*status 1$' 'also in angle brackets'
like "$(lint extra/a.h '<math.h>')" '^src/extra: not one.*status 1$' 'a new folder needs its place'

finish
