#!/usr/bin/env bash
# Refits that are cancelled, killed or run at once leave whole models and no half-written history.

# shellcheck source=test/lib/jobs.sh
. "$(dirname "$0")/../lib/jobs.sh"

cluster_start jobs
make_roles
make_database forecasting

# Sorted by its index, this source stops at the gate in its last group, when the others are written.
as alice >/dev/null <<'SQL'
CREATE TABLE gate AS SELECT true AS is_open;
CREATE FUNCTION pass_gate(station text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
	WHILE station = 's2' AND NOT (SELECT is_open FROM gate) LOOP
		PERFORM pg_sleep(0.05);
	END LOOP;
	RETURN true;
END $$;
INSERT INTO forecasts SELECT * FROM forecasts;
CREATE INDEX ON forecasts ((COALESCE(station, '') COLLATE "C"));
ALTER ROLE alice SET enable_sort = off;
CREATE VIEW gated AS SELECT * FROM station_cases WHERE pass_gate(group_key);
SELECT pool_register('job', 'gated'), pool_refit('job');
SQL

state() {
	as alice -c "SELECT last_run, last_status, (SELECT count(*) FROM pool_history), pool_current('job', 's0')::text FROM pool_jobs"
}

set_gate() {
	as alice -c "UPDATE gate SET is_open = $1"
}

# start_refit NAME WAIT_EVENT [SQL]: in the background, until it waits. Its output goes to $SCRATCH/NAME.out.
start_refit() {
	PGAPPNAME=$1 as alice -c "${3:-}SELECT pool_refit('job')" >"$SCRATCH/$1.out" 2>&1 &
	wait_until "SELECT wait_event = '$2' FROM pg_stat_activity WHERE application_name = '$1'"
}

backend_of() {
	sql -c "SELECT pid FROM pg_stat_activity WHERE application_name = '$1'"
}

before=$(state)
as alice -c 'DELETE FROM forecasts WHERE i > 270'
set_gate false

start_refit cancelled PgSleep
is "$(sql -c "SELECT count(*) > 1 FROM pg_locks WHERE pid = $(backend_of cancelled) AND locktype = 'transactionid'")" t \
	'a refit at the gate has begun to write, in its subtransactions'
is "$(state)" "$before" 'readers neither wait for it nor see it'
sql -c "SELECT pg_cancel_backend($(backend_of cancelled))" >/dev/null
wait
like "$(cat "$SCRATCH/cancelled.out")" 'canceling statement' 'a cancel reaches the caller'
is "$(state)" "$before" 'and leaves no record'

like "$(as alice -c "SET statement_timeout = '200ms'" -c "SELECT pool_refit('job')" 2>&1)" 'statement timeout' 'so does a timeout'
is "$(state)" "$before" 'with no record'

start_refit killed PgSleep
kill -KILL "$(backend_of killed)"
wait
wait_until "SELECT count(*) = 0 FROM pg_stat_activity WHERE application_name = 'killed'"
is "$(state)" "$before" 'a killed backend leaves no record'

start_refit crashed PgSleep
sql -c CHECKPOINT
cluster_ctl jobs stop -m immediate
wait
cluster_ctl jobs start
is "$(state)" "$before" 'nor does a server that is killed with half a refit on its disk'

start_refit first PgSleep
start_refit second transactionid
start_refit repeatable tuple 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; '
as alice -c 'DELETE FROM forecasts WHERE i > 240'
set_gate true
wait
is "$(cat "$SCRATCH/first.out" "$SCRATCH/second.out" | xargs)" 'ok ok' 'two refits at once both succeed'
is "$(as alice -c 'SELECT min(n), count(*), count(*) FILTER (WHERE is_current) FROM pool_history GROUP BY fitted_at ORDER BY fitted_at' | xargs)" \
	'200|3|0 180|3|0 160|3|3' 'in turn, and the second reads the source as it is by then'
like "$(cat "$SCRATCH/repeatable.out")" 'could not serialize' 'one with an older snapshot cannot overwrite them'

cluster_ctl jobs stop -m immediate
cluster_ctl jobs start
is "$(as alice -c "SELECT (pool_summary(pool_current('job', 's2'))).n")" 160 'a committed refit survives a crash'

is "$(as alice <<SQL | xargs
CREATE FUNCTION rows_used() RETURNS bigint LANGUAGE plpgsql AS
	'DECLARE model pool_model := pool_current(''job'', ''s2''); BEGIN RETURN (pool_summary(model)).n; END';
BEGIN;
SELECT rows_used();
\\! psql -XqAt -U alice -c 'DELETE FROM forecasts WHERE i > 210' -c "SELECT ext.pool_refit('job')"
SELECT rows_used();
SQL
)" '160 ok 140' "an open transaction sees another's refit at its next statement"

# The refit commits, and as many subtransactions begin as it had, while no later transaction ends.
as alice -c 'CREATE TABLE scratch (i int)'
is "$(as postgres -v server="host=$PGHOST dbname=$PGDATABASE user=alice" <<'SQL' | tail -n 1
CREATE EXTENSION dblink;
SELECT dblink_connect(name, :'server') FROM unnest('{writer,refitter,other}'::text[]) AS name;
CREATE FUNCTION sees_commit(savepoints int) RETURNS boolean LANGUAGE plpgsql AS $body$
DECLARE
	model pool_model;
BEGIN
	PERFORM dblink_exec('other', $$DO $do$ BEGIN PERFORM ext.pool_register('late', 'cases'); END $do$ $$);
	PERFORM dblink_exec('writer', 'BEGIN; INSERT INTO scratch VALUES (1)');
	PERFORM dblink_exec('refitter', $$BEGIN; DO $do$ BEGIN PERFORM ext.pool_refit('late'); END $do$ $$);
	PERFORM dblink_exec('other', 'INSERT INTO scratch VALUES (2)');
	FOR turn IN 1 .. 2 LOOP
		model := pool_current('late');
		EXIT WHEN turn = 2;
		PERFORM dblink_exec('refitter', 'COMMIT');
		PERFORM dblink_exec('writer', 'SAVEPOINT s; INSERT INTO scratch VALUES (3)') FROM generate_series(1, savepoints);
	END LOOP;
	PERFORM dblink_exec('writer', 'COMMIT');
	PERFORM dblink_exec('other', $$DO $do$ BEGIN PERFORM ext.pool_unregister('late'); END $do$ $$);
	RETURN model IS NOT NULL;
END $body$;
SELECT bool_and(sees_commit(n)) FROM generate_series(0, 8) AS n;
SQL
)" t "pool_current sees a commit, whatever other transactions do meanwhile"

set_gate false
start_refit last PgSleep
PGAPPNAME=remover as alice -c "SELECT pool_unregister('job')" >/dev/null &
wait_until "SELECT wait_event = 'transactionid' FROM pg_stat_activity WHERE application_name = 'remover'"
set_gate true
wait
is "$(as postgres -c 'SELECT count(*) FROM _pool_fit')" 0 'pool_unregister waits for a refit, and removes its models too'

finish
