#!/usr/bin/env bash
# The roles that install or own the extension: they may leave, and they cannot act as anyone else.

# shellcheck source=test/lib/jobs.sh
. "$(dirname "$0")/../lib/jobs.sh"

cluster_start main
make_roles

# restores DESCRIPTION [PG_DUMP ARG...]
restores() {
	sql -c 'CREATE DATABASE restored'
	pg_dump "${@:2}" -f "$SCRATCH/dump.sql" || echo 'the dump failed' >"$SCRATCH/dump.sql"
	succeeds "$1" sql -1 -d restored -f "$SCRATCH/dump.sql"
	sql -c 'DROP DATABASE restored'
}

# install_as DATABASE ATTRIBUTES OWNER VERSION: the role installer installs pool, and alice runs a job.
install_as() {
	export PGDATABASE=$1
	sql -d postgres -c "CREATE ROLE installer LOGIN $2" -c "CREATE DATABASE $1 OWNER $3" -c "GRANT CREATE ON DATABASE $1 TO installer"
	as installer -c "CREATE SCHEMA ext; CREATE EXTENSION pool SCHEMA ext VERSION '$4'" -c 'GRANT USAGE ON SCHEMA ext TO PUBLIC'
	sql -c 'GRANT CREATE ON SCHEMA public TO PUBLIC'
	as alice -f "$POOL_ROOT/test/lib/job_cases.sql" -c "SELECT pool_register('job', 'cases'), pool_refit('job')" \
		-c 'GRANT SELECT ON forecasts TO PUBLIC' >/dev/null
}

hand_over() {
	sql -c 'REASSIGN OWNED BY installer TO keeper; DROP OWNED BY installer; DROP ROLE installer'
}

for version in 1.0 1.1; do
	install_as "owned${version/./}" '' installer $version
	hand_over
	restores "$version: a dump is restored after the installer has been dropped"
	restores "$version: and its heir can dump" -U keeper
done

install_as guest '' bob 1.1
restores 'an installer that does not own the database can dump' -U installer
like "$(as bob -c 'TABLE _pool_fit' 2>&1)" 'permission denied' "and the database's owner cannot read the jobs"
hand_over
restores 'it can be dropped too'

install_as demoted SUPERUSER postgres 1.1
sql -c 'ALTER ROLE installer NOSUPERUSER'
is "$(as alice -c "SELECT pool_refit('job'), pool_current('job') IS NOT NULL, schedule FROM pool_jobs")" 'ok|t|' \
	'jobs go on after the superuser that installed is demoted'
hand_over
is "$(as alice -c "SELECT pool_refit('job')")" ok 'or dropped'
restores 'and a dump is restored then'

while IFS='|' read -r change complaint; do
	like "$(as postgres -c BEGIN -c "$change" -c "SELECT pool_refit('job')" 2>&1)" "$complaint.*HINT" "refused: $change"
done <<'END'
ALTER TABLE _pool_job ALTER source_name TYPE bigint USING 8|has been altered
ALTER TABLE _pool_job ALTER source_name DROP NOT NULL|has been altered
ALTER TABLE _pool_job DROP source_owner|has been altered
ALTER TABLE _pool_fit ADD note text|has been altered
ALTER TABLE _pool_fit DROP CONSTRAINT _pool_fit_pkey, ADD PRIMARY KEY (fitted_at, job, group_key)|has been altered
CREATE INDEX ON _pool_fit (lower(status))|has been altered
ALTER TABLE _pool_fit RENAME TO old; CREATE TABLE ext._pool_fit (LIKE old INCLUDING ALL)|is missing
END

# The extension's owner inserts jobs of its own making.
for version in 1.0 1.1; do
	install_as "forged${version/./}" '' installer $version
	sql -c 'GRANT SET ON PARAMETER session_replication_role TO installer'
	as installer <<'SQL'
CREATE FUNCTION who() RETURNS float8 LANGUAGE plpgsql AS $$BEGIN RAISE 'ran as %', current_user; END$$;
CREATE VIEW bait AS SELECT ARRAY[dist_normal(0, 1)] AS components, who() AS y;
GRANT SELECT ON bait TO PUBLIC;
INSERT INTO _pool_job VALUES ('a', 'postgres', '{}', 'public.bait', 'public.bait', 'installer', false, 'tlp', '{}'),
	('b', 'alice', '{}', '-', 'public.bait', 'installer', false, 'tlp', '{}'),
	('c', 'alice', '{}', 'public.cases', 'public.cases', 'alice', false, 'tlp', '{}');
SET session_replication_role = replica;
COPY _pool_job (name, owner, readers, source, source_name, source_owner, grouped, method, options) FROM STDIN CSV;
d,postgres,{},public.bait,public.bait,installer,f,tlp,{}
own,installer,{},public.bait,public.bait,installer,f,tlp,{}
\.
SQL
	as postgres -c 'SELECT pool_refit(name) FROM pool_jobs' >/dev/null
	is "$(as postgres -c "SELECT string_agg(name, '' ORDER BY name) FROM pool_jobs WHERE last_error LIKE '%cannot act as its owner%'")" \
		abcd "$version: a job that is inserted for another role does not run"
	is "$(as postgres -c "SELECT last_error FROM pool_jobs WHERE name = 'own'")" 'ran as installer' "$version: the inserter's own does"
	is "$(as alice -c "SELECT pool_alter('c', method => 'blp'), pool_refit('c'), pool_alter('c', 'cases'), pool_refit('c')")" '|failed||ok' \
		"$version: and so does one whose owner names its source"
	hand_over
done

as keeper -c 'DROP VIEW cases; ALTER VIEW bait RENAME TO cases'
as postgres -c "SELECT pool_refit('job')" >/dev/null
like "$(as alice -c "SELECT last_error FROM pool_jobs WHERE name = 'job'")" 'has a new owner, "keeper"' \
	"the extension's owner cannot put its own view in the place of a source"

# The source's error makes the refit read again, and by then its name leads to keeper's view.
as keeper -c 'CREATE SCHEMA a; CREATE SCHEMA b; GRANT ALL ON SCHEMA a, b TO alice' \
	-c "CREATE VIEW b.v AS SELECT '' AS group_key, * FROM cases; GRANT SELECT ON b.v TO alice" \
	-c "CREATE FUNCTION swap() RETURNS boolean LANGUAGE plpgsql SECURITY DEFINER
		AS 'BEGIN PERFORM public.dblink_exec(''host=$PGHOST dbname=$PGDATABASE user=postgres options=-clock_timeout=1s'',
			''ALTER SCHEMA a RENAME TO c; ALTER SCHEMA b RENAME TO a'', false); RETURN true; END'"
sql -c 'CREATE EXTENSION dblink; ALTER FUNCTION swap() OWNER TO postgres'
like "$(as alice -c "CREATE VIEW a.v AS SELECT i::text AS group_key, ARRAY[dist_normal(0, 2 - i * i)] AS components, 1 AS y
	FROM generate_series(1, 2) AS i WHERE (SELECT swap())" -c "SELECT pool_register('swapped', 'a.v'), pool_refit('swapped')" \
	-c "SELECT last_error FROM pool_jobs WHERE name = 'swapped'")" 'renamed while it was being read' 'nor by renaming schemas during a refit'

like "$(as keeper -c 'CREATE TABLE t (i int); CREATE TRIGGER t BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION _pool_admit_job()' \
	-c 'INSERT INTO t VALUES (1)' 2>&1)" 'can only be called for a row' 'the trigger serves no other table'

finish
