#!/usr/bin/env bash
# An ordinary role installs and updates the extension among objects that are made to capture its names.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

cluster_start main 'client_min_messages = error' 'max_locks_per_transaction = 256'
sql -c 'CREATE ROLE keeper LOGIN'
scripts="\\set scripts \`cat '$POOL_STAGE$("$PG_CONFIG" --sharedir)'/extension/pool--*.sql\`"

# among_hostile DATABASE ARG...: makes the database, and runs psql's arguments in the session that fills it.
among_hostile() {
	sql -c "CREATE DATABASE $1 OWNER keeper"
	sql -U keeper -d "$1" -c "$scripts" -f "$POOL_ROOT/test/lib/hostile.sql" "${@:2}"
}

catalog() {
	sql -d "$1" -f "$POOL_ROOT/test/lib/catalog.sql"
}

like "$(among_hostile proof -c 'SELECT 1::pg_catalog.oid <> 0' 2>&1)" 'hostile code ran' 'the traps work'

for version in 1.0 1.1; do
	sql -c "CREATE DATABASE clean${version/./} OWNER keeper"
	sql -U keeper -d "clean${version/./}" -c "CREATE EXTENSION pool VERSION '$version'"
	succeeds "version $version installs" among_hostile "hostile${version/./}" -c "CREATE EXTENSION pool VERSION '$version'"
	is "$(diff <(catalog "hostile${version/./}") <(catalog "clean${version/./}"))" '' 'and is bound to nothing of theirs'
done
is "$(sql -c "SELECT string_agg(version, ' ' ORDER BY version) FROM pg_available_extension_versions WHERE name = 'pool'")" \
	'1.0 1.1' 'no other version can be installed'

succeeds 'the update runs' among_hostile updated -c "CREATE EXTENSION pool VERSION '1.0'" -c 'ALTER EXTENSION pool UPDATE'
is "$(diff <(catalog updated) <(catalog clean11))" '' 'and is bound to nothing of theirs'

like "$(among_hostile squatted -c "CREATE EXTENSION pool VERSION '1.0'" \
	-c "CREATE FUNCTION _pool_role_send(public._pool_role) RETURNS bytea RETURN ''::bytea" -c 'ALTER EXTENSION pool UPDATE' 2>&1)" \
	'already exists' 'a function under a name that the update needs stops it, and is not adopted'

sql -c 'CREATE DATABASE path'
is "$(sql -d path -c 'BEGIN; SET LOCAL search_path = public, other; CREATE EXTENSION pool; SHOW search_path; COMMIT')" \
	'public, other' "the caller's search path is left as it was"

finish
