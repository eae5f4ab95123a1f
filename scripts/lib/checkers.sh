# shellcheck shell=bash
# For scripts/test: the SQL suites on a server that UBSan or valgrind watches. Either writes what it
# finds to files in the folder $reports, and any finding fails the run.

# Each of these installs the extension into the current copy of PostgreSQL.
prepare_ubsan() {
	export POOL_BUILD=$POOL_ROOT/build/ubsan
	install_extension COPT='-O1 -fsanitize=undefined,float-cast-overflow'
	export UBSAN_OPTIONS=print_stacktrace=1:log_path=$reports/ubsan
}

# pg_ctl runs whatever is called postgres. initdb does too, but needs no watching. The JIT is off
# since valgrind faults the loading of LLVM.
prepare_valgrind() {
	install_extension
	export POOL_PATIENCE=10min POOL_UNDER_VALGRIND=true
	cp "$POOL_ROOT/scripts/lib/valgrind.supp" "$SCRATCH"
	chmod 644 "$SCRATCH/valgrind.supp"
	mv "$POOL_BINDIR"/postgres{,.real}
	cat >"$POOL_BINDIR/postgres" <<-END
		#!/bin/sh
		[ "\$1" = -D ] || exec "\$0.real" "\$@"
		exec valgrind --quiet --leak-check=no --num-callers=30 --vgdb=no --log-file='$reports/valgrind.%p' \\
			--suppressions='$SCRATCH/valgrind.supp' "\$0.real" "\$@" -c jit=off
	END
	chmod 755 "$POOL_BINDIR/postgres"
}

# with_checker CHECKER [SUITE [NAME...]]. It takes the place of the server that other suites share.
with_checker() {
	local checker=$1 reports=$SCRATCH/$1-reports suites=(pgtap reference regress) suite status=0
	[ $# -lt 2 ] || suites=("$2")
	if [ -d "$(cluster_folder main)" ]; then
		cluster_ctl main stop
		rm -r "$(cluster_folder main)"
	fi
	install -d -o "$SERVER_USER" "$reports"
	copy_postgresql "$SCRATCH/$checker-install"
	"prepare_$checker"
	need_server

	for suite in "${suites[@]}"; do
		"suite_$suite" "${@:3}" || status=1
	done
	cluster_ctl main stop

	if grep -rh . "$reports" >&2; then
		echo "$checker found the faults above." >&2
		return 1
	fi
	echo "$checker found nothing."
	return $status
}
