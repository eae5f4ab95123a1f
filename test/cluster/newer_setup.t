#!/usr/bin/env bash
# "scripts/test newer" finds apt's mirror and proxy, and cleans up however it ends. debootstrap and
# chroot are mocks, so nothing is fetched.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=test/lib/mocks.sh
. "$POOL_ROOT/test/lib/mocks.sh"

if ! command -v apt-config >/dev/null || ! unshare --mount --pid --fork --mount-proc true 2>/dev/null; then
	echo '1..0 # SKIP this needs apt, and the right to mount'
	exit
fi

export SCRATCH APT_CONFIG=$SCRATCH/apt.conf SOURCE=http://mirror.invalid/debian/
unset DEBIAN_MIRROR http_proxy https_proxy
mkdir "$SCRATCH"/{tmp,mounted}
touch "$SCRATCH/mounted/precious"

# apt_settings LINE...: in place of the machine's.
apt_settings() {
	printf '%s\n' 'Dir::Etc::main "/dev/null";' 'Dir::Etc::parts "/dev/null";' "$@" >"$APT_CONFIG"
}

mock apt-get <<'END'
echo "$SOURCE"
END

# It leaves behind a mount, and a process that holds a lock.
mock debootstrap <<'END'
set -e
system=${*: -2:1}
echo "${*: -1} via ${http_proxy:-nothing}"
mkdir -p "$system"/{etc/apt/apt.conf.d,etc/dpkg/dpkg.cfg.d,proc,dev,mnt}
mount --bind "$SCRATCH/mounted" "$system/mnt"
exec 9>"$SCRATCH/lock"
flock -n 9
setsid sleep 60 &>/dev/null &
eval "$THEN"
END

mock chroot <<'END'
echo "ran ${*:6}, WERROR=$WERROR PG_CONFIG=$PG_CONFIG proxy=$http_proxy"
diff -r "$1/src/pool/src" src && [ ! -e "$1/src/pool/build" ] && [ "$7" != failing ]
END

# newer THEN [ARG...]: sets `output` and `status`. The mock debootstrap ends with the command THEN.
# In a session of its own, "kill 0" reaches just what Ctrl-C would.
newer() {
	status=0
	output=$(cd "$POOL_ROOT" && setsid --wait env --default-signal THEN="$1" TMPDIR="$SCRATCH/tmp" \
		PATH="$MOCKS:$PATH" scripts/lib/newer "${@:2}" 2>&1) || status=$?
}

# ends_cleanly STATUS DESCRIPTION
ends_cleanly() {
	is "$status" "$1" "$2: the status"
	is "$(ls -A "$SCRATCH/tmp")$(grep -F "$SCRATCH" /proc/mounts)" '' "$2: no folder or mount is left"
	succeeds "$2: nor a process" flock -w 5 "$SCRATCH/lock" true
	succeeds "$2: what was mounted is unharmed" test -e "$SCRATCH/mounted/precious"
}

apt_settings
newer false
like "$output" 'http://mirror\.invalid/debian via nothing' "apt's mirror"
ends_cleanly 1 'debootstrap fails'

newer 'kill -INT 0'
ends_cleanly 130 Ctrl-C
newer 'kill -TERM 0'
ends_cleanly 143 SIGTERM
newer true failing
ends_cleanly 1 'a suite fails'

apt_settings 'Acquire::http::Proxy "http://proxy.invalid";'
WERROR=1 newer true
ends_cleanly 0 'all passes'
is "$(sed -n 's|^ran /src/pool/scripts/\(.*\),.*|\1|p' <<<"$output" | paste -sd ,)" \
	'demo,test pgtap,test reference,test regress' 'the demo runs first, then the SQL suites'
like "$output" 'demo, WERROR=1 PG_CONFIG= proxy=http://proxy\.invalid' 'with WERROR and the proxy, but not our server'

newer false
like "$output" 'via http://proxy\.invalid' "debootstrap gets apt's proxy"
apt_settings 'Acquire::http::Proxy "http://proxy.invalid";' 'Acquire::http::Proxy::mirror.invalid "DIRECT";'
newer false
like "$output" 'via nothing' 'unless the mirror is exempt'

printf '# A comment\nhttp://listed.invalid/debian\tpriority:1\n' >"$SCRATCH/mirrors"
SOURCE=mirror+file:$SCRATCH/mirrors/ newer false
like "$output" 'http://listed\.invalid/debian via' 'the first of a list of mirrors'
SOURCE='' newer true
like "$status $output" '^1 apt has no mirror of Debian' 'no mirror is an error'
SOURCE='' DEBIAN_MIRROR=http://chosen.invalid newer false
like "$output" 'http://chosen\.invalid via' 'which DEBIAN_MIRROR mends'

finish
