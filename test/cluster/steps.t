#!/usr/bin/env bash
# Installing and building show one line for each step, and a log only on failure. apt is a mock.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=test/lib/mocks.sh
. "$POOL_ROOT/test/lib/mocks.sh"

# A user who is not root, on a machine with no packages. sudo skips whatever would change /etc.
mock id <<<'echo 1000'
mock dpkg-query <<<'exit 1'
mock sudo <<'END'
case $1 in
	env | apt-get) exec "$@" ;;
	tee) cat ;;
esac
END
mock apt-get <<'END'
echo "output of $1"
echo "complaint of $1" >&2
[ "$1" != "$FAILING" ] || exit 100
END
mock make <<'END'
echo 'output of make'
[ "$FAILING" != make ] || exit 2
END

# set_up FAILING: all that is shown when that command fails, and then the status.
set_up() {
	# shellcheck disable=SC2016 # for the inner shell
	FAILING=$1 POOL_APT_UPDATED='' PATH=$MOCKS:$PATH bash -ec \
		'. "$0"; need_packages one two; need_packages three; install_extension' \
		"$POOL_ROOT/scripts/lib/cluster.sh" 2>&1 || echo "status $?"
}

steps='Updating the lists of packages...
Installing one two...
Installing three...
Building pool...'

is "$(set_up nothing)" "$steps" 'one line for each step, and one update'

is "$(set_up update)" 'Updating the lists of packages...
output of update
complaint of update
Failed with status 100: Updating the lists of packages
status 100' 'a failed update shows its log, and stops the script'

is "$(set_up install)" 'Updating the lists of packages...
Installing one two...
output of install
complaint of install
Failed with status 100: Installing one two
status 100' 'a failed installation shows only its own log'

is "$(set_up make)" "$steps
output of make
Failed with status 2: Building pool
status 2" 'so does a failed build'

is "$(step Failing sh -c 'echo log; false' 2>/dev/null)" '' "a step leaves the script's standard output alone"
is "$({ step Reading cat 2>/dev/null && cat; } <<<'SELECT 1')" 'SELECT 1' 'and its standard input'

finish
