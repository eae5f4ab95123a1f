# shellcheck shell=bash
# Throwaway servers. Sourcing this makes a scratch folder, $SCRATCH; at exit, every server started
# from it is stopped and the folder is removed.
#
#   stage_extension               build pool, and install it into a private copy of PostgreSQL
#   cluster_start NAME [LINE...]  create and start a server with these lines of configuration
#   cluster_use NAME              point psql and the other clients at it (cluster_start does too)
#   cluster_ctl NAME ARG...       pg_ctl on it, such as "stop -m immediate", "start" or "restart"
#   cluster_folder NAME           holds its socket, its "log" and its "data"
#
# A server listens only on a socket in its own folder. Its superuser is "postgres".

POOL_ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
POOL_BUILD=${POOL_BUILD:-$POOL_ROOT/build/extension}

# shellcheck source=scripts/lib/packages.sh
. "$POOL_ROOT/scripts/lib/packages.sh"

# Nothing in the environment may lead a client to another server. The folder is under /tmp, whatever
# TMPDIR says, since a socket's path must be short and the server's user must reach it.
for variable in $(compgen -e | grep '^PG[A-Z]'); do unset "$variable"; done
SCRATCH=$(mktemp -d /tmp/pool.XXXXXX)
chmod 755 "$SCRATCH"
export PGHOST=$SCRATCH/none PGUSER=postgres PGDATABASE=postgres PGPORT=5432 PSQLRC=/dev/null

# PostgreSQL refuses to run as root.
SERVER_USER=$(id -un)
if [ "$(id -u)" = 0 ]; then
	if id postgres >/dev/null 2>&1; then SERVER_USER=postgres; else SERVER_USER=nobody; fi
fi

as_server_user() {
	if [ "$(id -u)" = 0 ]; then
		(cd / && setpriv --reuid "$SERVER_USER" --regid "$(id -g "$SERVER_USER")" --clear-groups "$@")
	else
		"$@"
	fi
}

remove_scratch() {
	local pid_file
	for pid_file in "$SCRATCH"/*/data/postmaster.pid; do
		[ -e "$pid_file" ] || continue
		as_server_user "$POOL_BINDIR/pg_ctl" -D "${pid_file%/*}" -s stop -m immediate || true
	done
	rm -rf "$SCRATCH"
}
trap remove_scratch EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 143' TERM

# PostgreSQL finds its libraries and extensions relative to its own binary. So copies of the
# binaries, beside links to all the rest, make an installation that can be changed freely.
copy_postgresql() {
	local stage=$1 folder bindir
	need_server_packages
	bindir=$("$PG_CONFIG" --bindir)
	for folder in "$bindir" "$("$PG_CONFIG" --pkglibdir)" "$("$PG_CONFIG" --sharedir)"; do
		(umask 022 && mkdir -p "$stage$folder" && cp -rsn "$folder/." "$stage$folder")
	done
	find "$stage" \( -name pool.so -o -name pool.control -o -name 'pool--*.sql' \) -delete
	(umask 022 && cp --remove-destination "$bindir"/{postgres,initdb,pg_ctl} "$stage$bindir")
	export POOL_STAGE=$stage POOL_BINDIR=$stage$bindir PATH=$bindir:$PATH
}

# Into the copy that was made last. Arguments go to make.
# shellcheck disable=SC2120
install_extension() {
	mkdir -p "$POOL_BUILD"
	(umask 022 && step 'Building pool' make -s -C "$POOL_BUILD" -f "$POOL_ROOT/Makefile" \
		-j "${JOBS:-$(nproc)}" DESTDIR="$POOL_STAGE" "$@" install)
}

# A script started by one that has staged already shares that installation.
stage_extension() {
	if [ -n "${POOL_BINDIR:-}" ]; then
		# With this folder on the PATH, scripts/psql would otherwise call itself without end.
		PATH=${POOL_BINDIR#"$POOL_STAGE"}:$PATH
		return
	fi
	copy_postgresql "$SCRATCH/install"
	install_extension
}

cluster_folder() {
	echo "$SCRATCH/$1"
}

cluster_use() {
	PGHOST=$(cluster_folder "$1")
}

cluster_ctl() {
	local folder
	folder=$(cluster_folder "$1")
	shift
	as_server_user "$POOL_BINDIR/pg_ctl" -D "$folder/data" -l "$folder/log" -s -w "$@" </dev/null ||
		{ tail -n 20 "$folder/log" >&2 && return 1; }
}

cluster_start() {
	local name=$1 folder
	folder=$(cluster_folder "$name")
	shift
	install -d -m 700 -o "$SERVER_USER" "$folder"
	as_server_user "$POOL_BINDIR/initdb" -D "$folder/data" -U postgres -A trust -E UTF8 \
		--no-locale --no-sync >/dev/null
	printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$folder'" 'port = 5432' \
		'fsync = off' "timezone = 'UTC'" "$@" >>"$folder/data/postgresql.conf"
	cluster_ctl "$name" start
	cluster_use "$name"
}
