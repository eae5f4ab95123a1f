#!/usr/bin/env bash
# Sources that are hard on a refit: rows of megabytes, and a foreign server that goes away.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

cluster_start main 'jit = off'
sql -c 'CREATE EXTENSION pool' -f "$POOL_ROOT/test/lib/backend.sql"

# The narrow rows come first, so that they tell nothing of the size of the others.
sql <<'SQL'
CREATE TABLE draws AS SELECT dist_sample(array_agg(3 * sin(i))) AS d FROM generate_series(1, 500000) AS i;
CREATE VIEW wide AS
SELECT ARRAY[CASE WHEN i <= 300 THEN dist_normal(1, 1) ELSE dist_affine(d, i * 1e-3, 1) END, dist_normal(0, 2)] AS components, sin(i) AS y
FROM draws, generate_series(1, 420) AS i;
SQL
peak_kb() {
	sql -c "$1" -c "SELECT memory_kb('VmHWM')" | tail -n 1
}
aggregate=$(peak_kb 'SELECT tlp_fit(components, y) FROM wide')
refit=$(peak_kb "SELECT pool_register('wide', 'wide', 'tlp'), pool_refit('wide')")
is "$(sql -c "SELECT status, n FROM pool_history")" 'ok|420' 'a source with rows of 4 MB is fitted'
is "$((refit - aggregate < 20000))" 1 "in the memory of the aggregate and a few rows: $refit kB against $aggregate"

sql <<SQL
CREATE EXTENSION postgres_fdw;
CREATE SERVER self FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '$PGHOST', dbname 'postgres');
CREATE USER MAPPING FOR postgres SERVER self;
CREATE VIEW dying AS SELECT ARRAY[dist_normal(0, 1)] AS components, sin(i) AS y FROM generate_series(1, 400) AS i
WHERE CASE i WHEN 300 THEN pg_terminate_backend(pg_backend_pid()) ELSE true END;
CREATE FOREIGN TABLE far (components dist[], y float8) SERVER self OPTIONS (table_name 'dying');
SELECT pool_register('far', 'far') \\gset
SQL
like "$(sql -c "SELECT pool_refit('far')" 2>&1)" 'WARNING:  refit of job "far".*ERROR:  connection to server' \
	'a connection that is lost fails the transaction, as the manual says'
is "$(sql -c "SELECT last_run FROM pool_jobs WHERE name = 'far'")" '' 'and leaves no record'

finish
