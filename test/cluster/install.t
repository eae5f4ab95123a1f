#!/usr/bin/env bash
# Each way to install, outside the checkout and into a private copy of PostgreSQL. The archive and the
# clone hold the last commit, and are built without optimisation to save time.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
need_packages git unzip
umask 022

first_query=$(awk '/^```sql/ { inside = 1; next } inside && /^```/ { exit } inside' "$POOL_ROOT/README.md" |
	grep -v '^CREATE EXTENSION')

# check_server NAME: leaves a server running on the copy that was made last.
check_server() {
	local answer
	cluster_start "$1"
	succeeds "$1: CREATE EXTENSION" sql -c 'CREATE EXTENSION pool'
	is "$(sql -c "LOAD 'pool'" -c "SELECT pg_read_file('/proc/self/maps')" | grep -o '/.*/pool\.so' | uniq)" \
		"$SCRATCH/$1-install$("$PG_CONFIG" --pkglibdir)/pool.so" "$1: the server loads the library that was installed"
	answer=$(sql <<<"$first_query") || answer=failed
	like "$answer" '[0-9]' "$1: the README's first query answers"
}

# build_and_install NAME FOLDER
build_and_install() {
	copy_postgresql "$SCRATCH/$1-install"
	succeeds "$1: make" make -C "$2" -j "${JOBS:-$(nproc)}" PG_CONFIG="$PG_CONFIG" COPT='-O0 -g0'
	succeeds "$1: make install" make -C "$2" PG_CONFIG="$PG_CONFIG" DESTDIR="$SCRATCH/$1-install" install
}

test_package() {
	local package
	package=$(POOL_BUILD=$POOL_BUILD "$POOL_ROOT/scripts/package" "$SCRATCH")
	like "$(dpkg-deb --field "$package" Depends)" "^postgresql-$PG_MAJOR, .*libgsl" 'package: depends on the server and GSL'
	succeeds 'package: apt would install it' apt-get install --simulate "$package"
	is "$(dpkg-deb --contents "$package" | grep -vE '^(drwxr-xr-x|-rw-r--r--) root/root|^(-rwxr-xr-x|lrwxrwxrwx) root/root .*/load-hub$')" '' \
		'package: plain files and the command, owned by root'
	copy_postgresql "$SCRATCH/package-install"
	dpkg-deb --extract "$package" "$SCRATCH/package-install"
	check_server package
	like "$(dpkg-deb --field "$package" Depends)" 'postgresql-client.*python3' 'package: depends on what load-hub runs'
	mkdir -p "$SCRATCH/hub/model-output/team"
	printf 'output_type,output_type_id,value\nmean,NA,7\n' >"$SCRATCH/hub/model-output/team/round.csv"
	succeeds 'package: load-hub runs' "$SCRATCH/package-install/usr/bin/load-hub" "$SCRATCH/hub"
	is "$(sql -c 'SELECT model_id, value FROM hub')" 'team|7' 'package: and loads the hub'
	cluster_ctl package stop
}

test_archive() {
	local source
	make -s -C "$SCRATCH" -f "$POOL_ROOT/Makefile" dist
	unzip -q -d "$SCRATCH/unpacked" "$SCRATCH"/pool-*.zip
	source=$(echo "$SCRATCH"/unpacked/*)
	succeeds 'archive: META.json follows the PGXN specification' /usr/bin/python3 "$POOL_ROOT/test/lib/check_meta.py" "$source"
	build_and_install archive "$source"
	rm -r "$source"
	check_server archive
	cluster_ctl archive stop
}

test_clone() {
	local source=$SCRATCH/source
	git -c advice.detachedHead=false clone -q "file://$POOL_ROOT" "$source"
	build_and_install clone "$source"
	check_server clone
	succeeds 'clone: make installcheck' make -C "$source" PG_CONFIG="$PG_CONFIG" installcheck
	is "$(git -C "$source" status --porcelain)" '' 'clone: git ignores what was built'

	mkdir "$SCRATCH/elsewhere"
	like "$(make -n -C "$SCRATCH/elsewhere" -f "$source/Makefile")" ' -o src/base/host\.o ' \
		'clone: a build in another folder compiles its own objects'

	make -s -C "$source" PG_CONFIG="$PG_CONFIG" DESTDIR="$SCRATCH/clone-install" uninstall clean
	is "$(find "$SCRATCH/clone-install" -name 'pool[.-]*')" '' 'clone: make uninstall removes all that was installed'
	is "$(git -C "$source" status --porcelain --ignored)" '' 'clone: make clean removes all that was built'
}

if command -v dpkg-deb >/dev/null; then test_package; else pass 'package # SKIP this is not Debian'; fi
if [ -e "$POOL_ROOT/.git" ]; then
	test_archive
	test_clone
else
	pass 'archive and clone # SKIP this is not a git checkout'
fi

finish
