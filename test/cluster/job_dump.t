#!/usr/bin/env bash
# Jobs, grants and history survive a dump and restore into another cluster, and pg_upgrade.

# shellcheck source=test/lib/jobs.sh
. "$(dirname "$0")/../lib/jobs.sh"

cluster_start new
sql -c 'CREATE ROLE early LOGIN' # so that the roles get other OIDs
make_roles

cluster_start old
make_roles
sql -c 'CREATE ROLE gone LOGIN; CREATE ROLE local LOGIN; GRANT alice TO local'
sql -c 'CREATE DATABASE defaults' -c '\c defaults' -c 'ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO PUBLIC, bob' \
	-c 'CREATE EXTENSION pool'
like "$(as bob -d defaults -c 'TABLE _pool_fit' 2>&1)" 'permission denied' "the superuser's default privileges do not open the tables"

make_database forecasting
as alice >/dev/null <<'SQL'
GRANT SELECT ON ALL TABLES IN SCHEMA public TO PUBLIC;
SELECT pool_register('stations', 'station_cases', 'slp', '{"shrinkage": 3}'), pool_refit('stations');
DELETE FROM forecasts WHERE i > 270;
SELECT pool_refit('stations'), pool_grant('stations', 'bob'), pool_grant('stations', 'gone');
ALTER VIEW station_cases RENAME TO "Station cases";
CREATE VIEW doomed AS SELECT * FROM cases;
SELECT pool_register('sourceless', 'doomed'), pool_refit('sourceless');
DROP VIEW doomed;
SELECT pool_refit('sourceless');
SQL
as gone -c "SELECT pool_register('orphan', 'cases'), pool_refit('orphan')" >/dev/null
sql -c 'DROP ROLE gone'

is "$(as keeper -c 'SELECT count(*) FROM pool_jobs')" 3 "the extension's owner sees all jobs"
like "$(as keeper -c "SELECT pool_refit('stations')" 2>&1)" 'must be owner' "but does not act as another role"
like "$(as keeper -c "UPDATE _pool_job SET source = 'public.cases'" 2>&1)" 'permission denied' "nor redirect its job"

contents() {
	as postgres -c 'TABLE pool_jobs ORDER BY 1' -c 'TABLE pool_history ORDER BY 1, 2, 3' \
		-c 'SELECT model FROM _pool_fit ORDER BY job, group_key, fitted_at'
}
expected=$(contents)

check_database() {
	is "$(contents)" "$expected" "$1: jobs and history are the same"
	is "$(as bob -c 'SELECT name FROM pool_jobs')" stations "$1: so are the grants"
	is "$(as alice -c "SELECT pool_refit('stations'), pool_refit('sourceless')")" 'ok|failed' "$1: refits go on"
}

pg_dump -U postgres -Fc -f "$SCRATCH/postgres.dump"
succeeds 'the owner who installed the extension can dump' pg_dump -U keeper -Fc -f "$SCRATCH/keeper.dump"
as local -c "SELECT pool_register('local', 'cases'), pool_refit('local')" >/dev/null
pg_dump -U postgres --inserts -T cases -f "$SCRATCH/partial.sql"
as local -c "SELECT pool_unregister('local')" >/dev/null

cluster_use new
sql -d postgres -c 'CREATE DATABASE by_superuser' -c 'CREATE DATABASE by_owner OWNER keeper' -c 'CREATE DATABASE partial'

PGDATABASE=by_superuser
succeeds 'a superuser restores' pg_restore --exit-on-error -j 2 -d by_superuser "$SCRATCH/postgres.dump"
check_database 'by a superuser'
is "$(as early -c 'SELECT count(*) FROM pool_jobs')" 0 'a role that has an OID from the old cluster gets no job'

PGDATABASE=by_owner
succeeds 'the owner restores' pg_restore -U keeper --exit-on-error --no-owner -d by_owner "$SCRATCH/keeper.dump"
is "$(contents)" "$expected" 'by the owner: jobs and history are the same'
is "$(as bob -c 'SELECT name FROM pool_jobs')" stations 'by the owner: so are the grants'
is "$(as alice -c "SELECT pool_refit(name), pool_alter(name, source::regclass), pool_refit(name) FROM pool_jobs WHERE name = 'stations'")" \
	'failed||ok' "by the owner: another role's refits go on once it names the source"
succeeds 'and can dump again' pg_dump -U keeper -f /dev/null

PGDATABASE=partial
succeeds 'a missing role and source do not break a restore' sql -f "$SCRATCH/partial.sql"
is "$(as postgres -c "SELECT owner, source, pool_current(name) IS NOT NULL FROM pool_jobs WHERE name = 'local'")" '||t' \
	'their job keeps its model'

cluster_start upgraded
cluster_ctl upgraded stop
cluster_ctl old stop
upgrade() {
	local folder
	folder=$(cluster_folder upgraded)
	as_server_user env -C "$folder" -u PGHOST "$POOL_BINDIR/pg_upgrade" --no-sync -U postgres -b "$POOL_BINDIR" -B "$POOL_BINDIR" \
		-d "$(cluster_folder old)/data" -D "$folder/data" -s "$folder"
}
succeeds 'pg_upgrade runs' upgrade
cluster_ctl upgraded start
cluster_use upgraded
PGDATABASE=forecasting
check_database 'after pg_upgrade'
like "$(sql -U keeper -c "INSERT INTO ext._pool_job VALUES ('j', 'postgres', '{}', '-', 'a.b', 'keeper', false, 'tlp', '{}')" 2>&1)" \
	'waits for its consent' 'after pg_upgrade: nobody inserts a job that runs as another role'

finish
