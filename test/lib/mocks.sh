# shellcheck shell=bash
# For the cluster tests of scripts: commands that stand in for real ones where $MOCKS leads the PATH.

MOCKS=$SCRATCH/mocks
mkdir "$MOCKS"

# mock COMMAND: the input is its body, in bash.
mock() {
	{ echo '#!/usr/bin/env bash' && cat; } >"$MOCKS/$1"
	chmod +x "$MOCKS/$1"
}
