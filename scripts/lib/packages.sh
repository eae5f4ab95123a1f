# shellcheck shell=bash
# The Debian or Ubuntu packages that each job needs, installed only where they are missing.

# shellcheck source=scripts/lib/step.sh
. "$(dirname "${BASH_SOURCE[0]}")/step.sh"

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
	# The server's package would otherwise create a cluster and leave it running.
	local no_cluster=/etc/postgresql-common/createcluster.d/zz-pool-$$.conf status=0
	as_root mkdir -p "${no_cluster%/*}"
	echo 'create_main_cluster = false' | as_root tee "$no_cluster" >/dev/null
	step "Installing $*" as_root env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 \
		apt-get install -qq -y --no-install-recommends --no-upgrade "$@" || status=$?
	as_root rm -f "$no_cluster"
	return $status
}

apt_update() {
	[ -n "${POOL_APT_UPDATED:-}" ] || step 'Updating the lists of packages' as_root apt-get update -qq
	export POOL_APT_UPDATED=1
}

need_packages() {
	local package missing=()
	if ! command -v dpkg-query >/dev/null; then
		echo "This is not Debian or Ubuntu, so it is assumed to have: $*" >&2
		return
	fi
	for package; do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
	if [ ${#missing[@]} -gt 0 ]; then
		apt_update
		apt_install "${missing[@]}"
	fi
}

need_core_packages() {
	need_packages gcc libc6-dev make libgsl-dev r-mathlib
}

# Sets PG_CONFIG and PG_MAJOR: to the caller's choice, else the newest server that is installed,
# else the distribution's.
need_server_packages() {
	need_core_packages
	if [ -z "${PG_CONFIG:-}" ] && command -v dpkg-query >/dev/null; then
		PG_MAJOR=$(find /usr/lib/postgresql -path '*/bin/postgres' 2>/dev/null |
			cut -d/ -f5 | sort -n | tail -n 1) || true
		if [ "${PG_MAJOR:-0}" -lt 14 ]; then
			apt_update
			PG_MAJOR=$(apt-cache depends postgresql | sed -n 's/.*Depends: postgresql-\([0-9]\+\)$/\1/p')
		fi
		need_packages "postgresql-$PG_MAJOR" "postgresql-server-dev-$PG_MAJOR"
		PG_CONFIG=/usr/lib/postgresql/$PG_MAJOR/bin/pg_config
	fi
	: "${PG_CONFIG:=pg_config}"
	PG_MAJOR=$("$PG_CONFIG" --version | sed 's/^PostgreSQL \([0-9]*\).*/\1/')
	export PG_CONFIG PG_MAJOR
}

need_test_packages() {
	need_server_packages
	need_packages perl libtap-parser-sourcehandler-pgtap-perl "postgresql-$PG_MAJOR-pgtap" \
		"postgresql-$PG_MAJOR-cron" python3 xz-utils
}

need_lint_packages() {
	need_server_packages
	need_packages clang-format clang-tidy shellcheck flake8 mypy
}
