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

finish
