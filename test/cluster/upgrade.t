#!/usr/bin/env bash
# A database that release 1.0 filled gives the same answers with this library: before the update, after it
# and from a dump.

# shellcheck source=test/lib/jobs.sh
. "$(dirname "$0")/../lib/jobs.sh"
# shellcheck source=scripts/lib/release.sh
. "$POOL_ROOT/scripts/lib/release.sh"

copy_postgresql "$SCRATCH/release"
if [ -n "$(release_obstacle)" ]; then
	echo "1..0 # SKIP $(release_obstacle)"
	exit
fi
install_release
cluster_start main
make_roles

# make_released DATABASE OWNER
make_released() {
	sql -d postgres -c "CREATE DATABASE $1 OWNER $2"
	as "$2" -d "$1" -c 'CREATE SCHEMA ext; CREATE EXTENSION pool SCHEMA ext' \
		-c 'GRANT USAGE ON SCHEMA ext TO PUBLIC; GRANT CREATE ON SCHEMA public TO PUBLIC'
}

sql -c 'CREATE ROLE gone LOGIN'
make_released orphaned gone
sql -d orphaned -c 'REASSIGN OWNED BY gone TO keeper; DROP OWNED BY gone; DROP ROLE gone'
make_released by_superuser postgres
make_released forecasting keeper
export PGDATABASE=forecasting
(cd "$POOL_ROOT/test/stored" && as alice -f ../lib/released_database.sql >/dev/null)
kept=$(as alice -c 'TABLE kept ORDER BY 1')
pg_dump -f "$SCRATCH/released.sql"

cluster_ctl main stop
install_extension
cluster_ctl main start

check_database() {
	is "$(diff <(as alice -c 'TABLE kept ORDER BY 1') <(echo "$kept"))" '' "$1: what was stored is the same"
	is "$(as alice -c 'TABLE changed' 2>&1)" '' "$1: so is what is computed"
	is "$(as postgres -c BEGIN -c 'CREATE EXTENSION amcheck' -c 'REINDEX INDEX by_median' -c "SELECT count(bt_index_check(name, true))
		FROM unnest('{forecasts_d_idx,models_model_idx,by_median}'::regclass[]) AS name" 2>&1)" 3 "$1: the B-trees are sound"
	is "$(as alice -c 'SET enable_seqscan = off' -c 'BEGIN; DROP INDEX forecasts_d_idx' \
		-c 'SELECT bool_and(EXISTS (SELECT FROM forecasts WHERE d = s.d OFFSET 0)) FROM stored AS s')" t "$1: the hash index finds each forecast"
	is "$(as bob -c "SELECT pool_current('job', '0') IS NOT NULL")" t "$1: the grant holds"
	is "$(as alice -c BEGIN -c "SELECT pool_refit('job')")" ok "$1: refits go on"
	succeeds "$1: the extension's owner can dump" pg_dump -U "$2" --schema ext --extension pool -f /dev/null
}

catalog() {
	sql -d "$1" -f "$POOL_ROOT/test/lib/catalog.sql"
}

is "$(sql -c "SELECT extversion FROM pg_extension WHERE extname = 'pool'")" 1.0 'the database is of release 1.0'
check_database 'before the update' keeper
succeeds 'its owner updates it' as keeper -c 'ALTER EXTENSION pool UPDATE'
check_database 'after the update' keeper
pg_dump -f "$SCRATCH/updated.sql"

make_released fresh keeper
is "$(diff <(catalog forecasting) <(catalog fresh))" '' 'it has the catalog of a fresh one'
sql -d by_superuser -c 'ALTER EXTENSION pool UPDATE'
make_released fresh_by_superuser postgres
is "$(diff <(catalog by_superuser) <(catalog fresh_by_superuser))" '' "and so has a superuser's"
as keeper -d orphaned -c 'ALTER EXTENSION pool UPDATE'
is "$(diff <(catalog orphaned) <(catalog fresh))" '' 'and one whose installer had been dropped'

for dump in released updated; do
	sql -d postgres -c "CREATE DATABASE $dump"
	PGDATABASE=$dump
	succeeds "a dump of the $dump database is restored" sql -1 -f "$SCRATCH/$dump.sql"
	check_database "from that dump" postgres
done

finish
