#!/usr/bin/env bash
# The SQL blocks of each page run in order in a fresh database, and the pages' links lead somewhere.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"
cd "$POOL_ROOT"

# blocks LANGUAGE PAGE
blocks() {
	awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside { print } $0 == fence { inside = 1 }' "$2"
}

trimmed() {
	sed 's/ *$//'
}

broken_links() {
	local target
	while read -r target; do
		[ -e "$(dirname "$1")/$target" ] || echo "$target"
	done < <(grep -oP '\]\(\K[^)#:]+(?=[)#])' "$1")
}

cluster_start main
sql -d template1 -c 'CREATE EXTENSION pool'

number=0
while read -r page; do
	is "$(broken_links "$page")" '' "$page: its links"
	grep -qx '```sql' "$page" || continue
	createdb "page$((++number))"
	if output=$(blocks sql "$page" | grep -vx 'CREATE EXTENSION pool;' |
		(cd "$SCRATCH" && psql -Xq -v ON_ERROR_STOP=1 -d "page$number") 2>&1); then
		pass "$page: its SQL runs"
	else
		fail "$page: its SQL runs" "$(tail -n 8 <<<"$output")"
	fi

	# These pages print only what their queries return.
	[[ $page =~ ^(README|docs/tutorial)\.md$ ]] || continue
	is "$(blocks text "$page" | trimmed | grep -vxFf <(trimmed <<<"$output") || true)" '' \
		"$page: it shows the true output"
done < <(find README.md docs -name '*.md' | sort)

finish
