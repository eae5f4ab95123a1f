# shellcheck shell=bash
# Release 1.0, built from the git history, to upgrade from and to measure against. Needs cluster.sh.

RELEASE_COMMIT=6932be2

# Prints why it cannot be built here, if it cannot.
release_obstacle() {
	if ! git -C "$POOL_ROOT" cat-file -e "$RELEASE_COMMIT:pool.control" 2>/dev/null; then
		echo 'the git history is absent'
	elif [ "$PG_MAJOR" -ge 17 ]; then
		echo "release 1.0 does not compile on PostgreSQL $PG_MAJOR"
	fi
}

# Into the copy of PostgreSQL that was made last.
install_release() {
	local source=$POOL_ROOT/build/release-$PG_MAJOR
	if [ ! -e "$source/unpacked" ]; then
		mkdir -p "$source"
		git -C "$POOL_ROOT" archive "$RELEASE_COMMIT" | tar -x -C "$source"
		touch "$source/unpacked"
	fi
	(umask 022 && make -s -C "$source" -j "${JOBS:-$(nproc)}" WERROR= DESTDIR="$POOL_STAGE" install) >&2
}
