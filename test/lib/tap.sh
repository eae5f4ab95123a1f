# shellcheck shell=bash
# For test/cluster: throwaway servers, with the extension staged, and checks that print TAP.
# A test ends with "finish".

set -euo pipefail

# shellcheck source=scripts/lib/cluster.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib/cluster.sh"
stage_extension

tests_run=0
tests_failed=0

# psql that prints bare values and stops at an error.
sql() {
	psql -XqAt -v ON_ERROR_STOP=1 "$@"
}

# wait_until QUERY [SECONDS]: until it is true.
wait_until() {
	local deadline=$((SECONDS + ${2:-60}))
	until [ "$(sql -c "$1" 2>/dev/null)" = t ]; do
		[ $SECONDS -lt $deadline ] || { echo "Bail out! Still not true: $1" && exit 1; }
		sleep 0.1
	done
}

pass() {
	echo "ok $((++tests_run)) - $1"
}

# fail DESCRIPTION [LINE...]
fail() {
	echo "not ok $((++tests_run)) - $1"
	tests_failed=$((tests_failed + 1))
	printf '%s\n' "$@" | sed 's/^/# /' >&2
}

# is ACTUAL EXPECTED DESCRIPTION
is() {
	if [ "$1" = "$2" ]; then pass "$3"; else fail "$3" "got: $1" "expected: $2"; fi
}

# like ACTUAL REGEX DESCRIPTION
like() {
	if [[ $1 =~ $2 ]]; then pass "$3"; else fail "$3" "got: $1" "expected to match: $2"; fi
}

# succeeds DESCRIPTION COMMAND...
succeeds() {
	local description=$1 output
	shift
	if output=$("$@" 2>&1); then pass "$description"; else fail "$description" "$output"; fi
}

finish() {
	echo "1..$tests_run"
	[ "$tests_failed" = 0 ]
}
