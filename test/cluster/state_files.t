#!/usr/bin/env bash
# Large parallel fits, whose rows reach the leader through files: same answers, and no file left over.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

cluster_start main 'parallel_setup_cost = 0' 'parallel_tuple_cost = 0' 'log_temp_files = 0'
folder=$(cluster_folder main)
sql <<'END'
CREATE EXTENSION pool;
CREATE TABLE draws AS
SELECT i, i % 2 AS g, sin(i) AS m, CASE WHEN i % 1000 <> 0 THEN sin(i) + cos(i * 1.7) END AS y
FROM generate_series(1, 400000) AS i;
ANALYZE draws;
CREATE VIEW cases AS
SELECT i, g, y, ARRAY[dist_named('a', dist_normal(m, 1)), dist_named('b', dist_logistic(0, 0.5)),
                      CASE WHEN i % 3 = 0 THEN dist_named('c', dist_normal(m / 2, 0.6)) END] AS components
FROM draws;
CREATE VIEW summary AS
SELECT n, n_skipped, round(log_score::numeric, 10) AS score
FROM pool_summary((SELECT blp_fit(components, y) FROM cases));
END

files_used() {
	grep -c 'temporary file: .*\.pool/' "$folder/log" || true
}

files_left() {
	find "$folder/data/base" -path '*.pool/*' | wc -l
}

serial=$(sql -c 'SET max_parallel_workers_per_gather = 0' -c 'TABLE summary')
like "$serial" '^399600\|400\|' 'the serial fit counts its rows'
is "$(files_used)" 0 'and uses no file'

is "$(sql -c "SET temp_file_limit = '1MB'" -c 'TABLE summary')" "$serial" 'a fit by values agrees'
is "$(files_used)" 0 'and uses none either'

is "$(sql -c BEGIN -c 'TABLE summary' -c "\\! find $folder/data/base -path '*.pool/*'")" "$serial" \
	'a fit through files agrees, and removes them before its transaction ends'
like "$(files_used)" '^[1-9]' 'files were used'

grouped='SELECT g, round((pool_summary(tlp_fit(components, y))).log_score::numeric, 10) FROM cases GROUP BY g ORDER BY g'
is "$(sql -c "$grouped")" "$(sql -c 'SET max_parallel_workers_per_gather = 0' -c "$grouped")" \
	'so do fits by group'

# The first group's model raises the error, when the second group's files are still unread.
like "$(sql -c "SELECT pool_param(blp_fit(components, y), 'c') FROM cases GROUP BY g" 2>&1 || true)" \
	ERROR 'a query fails after its workers have finished'
sql -c 'SELECT blp_fit(components, y) FROM cases GROUP BY g LIMIT 1' >/dev/null
is "$(files_left)" 0 'neither that nor a LIMIT leaves a file'

# With one worker, some process has at least half of each group, which is enough for a file.
is_serial() {
	is "$(sql -c 'SET max_parallel_workers_per_gather = 1' -c "$1" 2>&1)" \
		"$(sql -c 'SET max_parallel_workers_per_gather = 0' -c "$1")" "$2"
}

sql <<'SQL'
CREATE FUNCTION score(m pool_model) RETURNS numeric PARALLEL SAFE RETURN round((pool_summary(m)).log_score::numeric, 10);
CREATE VIEW scores AS SELECT g, score(blp_fit(components, y)) FROM cases GROUP BY g ORDER BY g;
CREATE FUNCTION count_draws() RETURNS bigint LANGUAGE plpgsql PARALLEL RESTRICTED AS $$
BEGIN
	RETURN (SELECT count(*) FROM draws);
END $$;
CREATE FUNCTION count_files() RETURNS bigint LANGUAGE sql PARALLEL RESTRICTED
RETURN (SELECT count(*) FROM pg_ls_dir('base/pgsql_tmp/pgsql_tmp' || pg_backend_pid() || '.pool', true, false));
SQL

# In each of these, workers start while the second group's files are unread.
is_serial 'SELECT *, (SELECT count(*) FROM draws) FROM scores' 'beside a parallel initplan'
is_serial 'SELECT *, count_draws() FROM scores' 'beside a parallel query in a function'
is_serial 'SELECT * FROM scores AS a JOIN scores AS b USING (g)' 'in a join of two fits'

rescans='SET enable_material = off;
	SELECT score, count_files() FROM generate_series(1, 3)
	LEFT JOIN (SELECT score(tlp_fit(components, y)) FROM cases) AS fit ON true'
before=$(files_used)
is_serial "$rescans" 'rescans do not pile up files'
like "$(($(files_used) - before))" '^[3-9]$' 'though each of them used some'

# A fit over partitions has partial states, and so files, even in one process.
sql <<'SQL'
CREATE TABLE parted (LIKE draws) PARTITION BY RANGE (i);
CREATE TABLE early PARTITION OF parted FOR VALUES FROM (MINVALUE) TO (2);
CREATE TABLE late PARTITION OF parted FOR VALUES FROM (2) TO (MAXVALUE);
INSERT INTO parted TABLE draws;
ANALYZE parted;
CREATE VIEW parted_scores AS
SELECT g, score(blp_fit(ARRAY[dist_normal(m, 1), dist_normal(0, 1)], y)) FROM parted GROUP BY g ORDER BY g;
CREATE FUNCTION first_score() RETURNS numeric LANGUAGE plpgsql PARALLEL SAFE AS $$
BEGIN
	RETURN (SELECT score FROM parted_scores LIMIT 1);
END $$;
CREATE PROCEDURE commit_between(INOUT total numeric) LANGUAGE plpgsql AS $$
DECLARE
	fit record;
BEGIN
	FOR fit IN TABLE parted_scores LOOP
		total := total + fit.score;
		COMMIT;
	END LOOP;
END $$;
SQL
whole=$(sql -c 'SET max_parallel_workers_per_gather = 0' -c 'TABLE parted_scores')
total=$(sql -c 'SELECT sum(score) FROM parted_scores')

by_partition() {
	PGOPTIONS='-c enable_partitionwise_aggregate=on -c enable_hashagg=off' sql "$@" 2>&1
}

is "$(by_partition -c BEGIN -c 'DECLARE c CURSOR WITH HOLD FOR TABLE parted_scores' -c 'FETCH c' \
	-c 'SELECT count_files() > 0' -c 'SAVEPOINT s' -c 'SELECT count_draws()' -c 'ROLLBACK TO s' -c COMMIT -c 'FETCH c')" \
	"${whole/$'\n'/$'\nt\n400000\n'}" "a cursor's files outlast other workers, a rollback to a savepoint and a commit"
is "$(by_partition -c 'CALL commit_between(0)')" "$total" 'a procedure commits between two groups'

# The setting that sends a whole query to a worker has a new name since PostgreSQL 16.
is "$(by_partition -c "SELECT FROM pg_settings, set_config(name, 'on', false) WHERE name IN ('force_parallel_mode', 'debug_parallel_query')" \
	-c 'SELECT first_score()' -c "SELECT count(*) FROM pg_settings WHERE name = 'pool.kernel'" | tail -n 2)" \
	"$(head -n 1 <<<"$whole" | cut -d '|' -f 2)"$'\n0' 'a worker fits for a leader that never loads the library'
is "$(find "$folder/data/base" -name '*.pool')" '' 'none of these leaves a folder'

install -d -o "$SERVER_USER" "$folder/space"
sql -c "CREATE TABLESPACE space LOCATION '$folder/space'" -c 'CREATE DATABASE moved TEMPLATE postgres TABLESPACE space'
before=$(files_used)
is "$(sql -d moved -c 'TABLE summary')" "$serial" 'a database in another tablespace'
like "$(grep -c 'temporary file: path "pg_tblspc/.*\.pool/' "$folder/log") of $(($(files_used) - before))" \
	'^(1 of 1|2 of 2|3 of 3)$' 'has its files there'
sql -d moved -c 'SELECT blp_fit(components, y) FROM cases GROUP BY g LIMIT 1' >/dev/null
is "$(find "$folder/space" -name '*.pool')" '' 'and removes them from there'

finish
