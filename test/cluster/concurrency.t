#!/usr/bin/env bash
# Twenty clients fit, score and refit for a minute, and get the answers that one client got alone.

# shellcheck source=test/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

cluster_start busy 'client_min_messages = error' 'log_min_messages = error' 'jit = off'
sql -c 'CREATE EXTENSION pool' >/dev/null -f - <<'SQL'
CREATE TABLE cases AS
SELECT i % 10 AS part, i, sin(i) + cos(3 * i) + sin(7 * i * sqrt(i)) AS y, ARRAY[sin(i), cos(3 * i)] AS members,
	ARRAY[dist_normal(sin(i), 1), dist_student_t(cos(3 * i), 0.8, 5)] AS components
FROM generate_series(1, 2000) AS i;
CREATE INDEX ON cases (part);
CREATE VIEW parts AS SELECT part AS group_key, components, y FROM cases WHERE part < 3;
SELECT pool_register('job', 'parts'), pool_refit('job');

CREATE FUNCTION answer(task int, part int) RETURNS text LANGUAGE sql AS $$
	WITH own AS (SELECT * FROM cases AS c WHERE c.part = answer.part ORDER BY i)
	SELECT CASE task
		WHEN 0 THEN (SELECT ROW(tlp_fit(components, y), slp_fit(components, y), blp_fit(components, y), glp_fit(components, y))::text FROM own)
		WHEN 1 THEN (SELECT ROW(bma_fit(members, y), dress_fit(members[1], y), garch_fit(y ORDER BY i))::text FROM own)
		WHEN 2 THEN (SELECT ROW(pool_evaluate(d, y), sum(wis(d, y)), pit_test(d, y))::text FROM own, blp(components, NULL, 2, 1.5) AS d WHERE i < 300)
		WHEN 3 THEN (SELECT array_agg(score)::text FROM (
			SELECT log_score(pool_predict(blp_fit(components, y) OVER (ORDER BY i ROWS BETWEEN 50 PRECEDING AND 1 PRECEDING), components), y)
			FROM own) AS t(score))
		WHEN 4 THEN (SELECT sum(log_score(pool_predict(pool_current('job', (part % 3)::text), components), y))::text FROM own)
		WHEN 5 THEN pool_refit('job')
	END
$$;
CREATE TABLE serial AS SELECT task, part, answer(task, part) FROM generate_series(0, 5) AS task, generate_series(0, 9) AS part;
CREATE TABLE verdicts (client int, task int, is_same boolean);
SQL
is "$(sql -c 'SELECT count(answer), count(DISTINCT answer) FROM serial')" '60|51' 'the serial answers'

cat >"$SCRATCH/client.sql" <<'SQL'
\set task random(0, 5)
\set part random(0, 9)
INSERT INTO verdicts SELECT :client_id, task, answer(task, part) = answer FROM serial WHERE task = :task AND part = :part;
SQL
succeeds 'no client meets an error' pgbench -n -c 20 -T 60 -f "$SCRATCH/client.sql"
is "$(sql -c 'SELECT count(DISTINCT client), count(DISTINCT task) FROM verdicts')" '20|6' 'all clients and tasks took part'
is "$(sql -c 'SELECT task, count(*) FROM verdicts WHERE is_same IS NOT TRUE GROUP BY task')" '' 'each answer is the serial one, digit for digit'
is "$(sql -c 'SELECT count(*), count(*) FILTER (WHERE is_current) FROM pool_history')" \
	"$(sql -c 'SELECT 3 * (11 + count(*)), 3 FROM verdicts WHERE task = 5')" 'no refit was lost'

finish
