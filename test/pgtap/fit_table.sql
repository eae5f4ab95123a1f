-- pool_fit_table on one server, against the fits in memory. test/c has the numerical cases.
BEGIN;
\ir ../lib/models.sql
SET LOCAL client_min_messages = error;
SELECT plan(26);

-- Several times what a sample holds. "late" is in the last 40 rows alone.
CREATE TABLE big AS
SELECT i, i % 500 AS "Station", (nullif(i % 97, 0) * 0 + signal + pg_temp.noise(i, 1))::numeric AS y,
       i % 4 AS case_weight,
       ARRAY[dist_named('a', dist_normal(signal + pg_temp.noise(i, 2), 1.4)),
             dist_named('b', dist_normal(signal + pg_temp.noise(i, 3), 1.4 + nullif(i % 5, 0) * 0)),
             CASE WHEN i > 39960 THEN dist_named('late', dist_logistic(signal + pg_temp.noise(i, 4), 1)) END
       ] AS components
FROM generate_series(1, 40000) AS i, LATERAL (SELECT 2 * pg_temp.noise(i, 0) AS signal) AS s;
ANALYZE big;

CREATE FUNCTION pg_temp.agrees(model pool_model, expected pool_model, description text) RETURNS text
LANGUAGE sql AS $$
    SELECT ok(pg_temp.model_distance(model, expected, 0.01) < 1e-6 AND pg_temp.same_summary(model, expected),
              description)
$$;

CREATE TEMP TABLE fits AS
SELECT tlp_fit(components, y, case_weight, NULL) AS tlp, slp_fit(components, y, case_weight, NULL) AS slp,
       blp_fit(components, y, case_weight, NULL) AS blp,
       glp_fit(components, y, case_weight, '{"link": "logit", "shrinkage": 5}') AS glp
FROM big;

SET LOCAL pool.max_fit_memory = '64kB';
SELECT pg_temp.agrees(pool_fit_table('big', 'tlp', NULL), tlp, 'a TLP') FROM fits;
SELECT pg_temp.agrees(pool_fit_table('big', 'slp'), slp, 'an SLP') FROM fits;
SELECT pg_temp.agrees(pool_fit_table('big'), blp, 'a BLP, by default') FROM fits;
SELECT pg_temp.agrees(pool_fit_table('big', 'glp', '{"link": "logit", "shrinkage": 5}'), glp, 'a GLP') FROM fits;
RESET pool.max_fit_memory;

SELECT pg_temp.agrees(pool_fit_table('big', shard_key => 'Station'), blp, 'in 500 parts') FROM fits;
SET LOCAL work_mem = '64kB';
SET LOCAL enable_sort = off;
SELECT pg_temp.agrees(pool_fit_table('big', shard_key => 'Station'), blp, 'in parts that spill') FROM fits;
RESET work_mem;
RESET enable_sort;

SET LOCAL parallel_setup_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
SELECT pg_temp.agrees(pool_fit_table('big'), blp, 'with parallel workers') FROM fits;
SET LOCAL max_parallel_workers_per_gather = 0;

SELECT is(pool_fit_table('big', 'tlp'), pool_fit_table('big', 'tlp'), 'a serial fit repeats exactly');
SELECT ok(NOT s.converged AND s.iterations = 1, 'max_iterations limits the passes')
FROM pool_summary(pool_fit_table('big', options => '{"max_iterations": 1, "tolerance": 1e-15}')) AS s;

-- One-time filters count the scans.
CREATE SEQUENCE scans;
CREATE VIEW counted AS SELECT * FROM big WHERE (SELECT nextval('scans')) > 0;
SELECT pool_fit_table('counted', shard_key => 'Station') AS model \gset
SELECT cmp_ok(currval('scans'), '<=', 6::bigint, 'at most six passes');

-- Few distinct rows, so that a sample cannot go by their contents.
CREATE VIEW events AS
SELECT (pg_temp.noise(i, 1) < (i % 3 + i % 2 - 1.5))::integer AS y,
       ARRAY[dist_bernoulli((1 + i % 3) / 4.0), dist_bernoulli((1 + i % 2) / 3.0)] AS components
FROM big;
SELECT pg_temp.agrees(pool_fit_table('events'), blp_fit(components, y), 'binary outcomes') FROM events;

CREATE TABLE binned AS
SELECT y, ARRAY[dist_histogram(edges, ARRAY(SELECT pdf(components[1], e) FROM unnest(edges[2:]) AS e)),
                dist_histogram(edges, ARRAY(SELECT pdf('normal(0,2)', e) FROM unnest(edges[2:]) AS e))] AS components
FROM big, (SELECT array_agg(e / 2.0) FROM generate_series(-10, 10) AS e) AS grid (edges) WHERE i <= 15000;
SELECT pg_temp.agrees(pool_fit_table('binned'), blp_fit(components, y), 'histograms, with impossible rows')
FROM binned;

CREATE VIEW small AS SELECT * FROM big WHERE i > 39000;
SELECT pg_temp.agrees(pool_fit_table('small'), blp_fit(components, y, case_weight, NULL), 'a source that fits in the sample')
FROM small;
CREATE VIEW nothing AS SELECT * FROM big WHERE y IS NULL;
SELECT is(pool_fit_table('nothing'), NULL, 'no usable row');
CREATE TABLE empty (LIKE big);
SELECT ok(pool_fit_table('empty') IS NULL AND pool_fit_table('empty', shard_key => 'i') IS NULL, 'no row');
SELECT ok(pool_fit_table(NULL) IS NULL AND pool_fit_table('big', NULL) IS NULL, 'NULL arguments');

-- The count expects far more of these rows than can be used.
CREATE VIEW sparse AS SELECT y, CASE WHEN i % 400 = 0 THEN components[:2] END AS components FROM big;
SELECT pg_temp.agrees(pool_fit_table('sparse'), blp_fit(components, y), 'few rows with a forecast') FROM sparse;
CREATE VIEW heavy AS SELECT y, components, CASE WHEN components IS NULL THEN 1e308 ELSE 1 END AS case_weight FROM sparse;
SELECT pg_temp.agrees(pool_fit_table('heavy'), blp_fit(components, y), 'huge weights on skipped rows') FROM heavy;

CREATE VIEW shifting AS SELECT * FROM big WHERE i > (SELECT 4 * nextval('scans'));
SELECT throws_ok($$SELECT pool_fit_table('shifting')$$, '22000', 'the source changed between two passes');

CREATE ROLE regress_stranger;
SET LOCAL ROLE regress_stranger;
SELECT throws_ok($$SELECT pool_fit_table('big')$$, '42501', NULL, 'the caller''s own rights');
RESET ROLE;

-- The state, as it travels.
CREATE TEMP TABLE passes AS
SELECT _pool_pass(components, y, case_weight, '{"version": 1, "method": "blp", "options": {},
    "n": 0, "n_skipped": 0, "n_impossible": 0, "total_weight": 0, "appearances": [],
    "components": ["a", "b", "late"], "rarity": [1, 1, 9], "x": [0.5, 0.25, 0.25, 1.5, 2], "unit": 1,
    "budget": 3000, "threshold": 0, "draws": []}') AS pass
FROM small GROUP BY i % 2;
SET LOCAL extra_float_digits = -5;
SELECT ok(bool_and(pass::text::pool_pass::text = pass::text), 'the text of a pass loses nothing') FROM passes;
SELECT ok(abs((sums -> 'score' ->> 0)::float8 + (sums -> 'score' ->> 2)::float8 - expected) < 1e-9,
          'merged passes hold the summed log score')
FROM (SELECT _pool_pass_merge(pass)::text::jsonb AS sums FROM passes) AS merged,
     (SELECT sum(case_weight * log_score(blp(components, '{0.5,0.25,0.25}', 1.5, 2), y)) AS expected FROM small) AS e;
SELECT is(array_agg((running::text::jsonb ->> 'n')::integer ORDER BY running::text::jsonb -> 'n'),
          (SELECT ARRAY[count(y), count(y)]::integer[] FROM small WHERE case_weight > 0),
          'a state can be read in a window')
FROM (SELECT _pool_pass_merge(pass) OVER () AS running FROM passes) AS w;

-- In place of the aggregate, one that reads the source in 32 parts as Citus would, and measures them.
CREATE TABLE spread AS
SELECT i % 32 AS shard, sin(i) + cos(1.7 * i) AS y, ARRAY[dist_normal(sin(i), 1), dist_normal(cos(i), 2)] AS components
FROM generate_series(1, 200000) AS i;
CREATE TABLE sent (bytes bigint, merged_bytes bigint);
ALTER AGGREGATE _pool_pass(dist[], float8, float8, pool_pass) RENAME TO one_part;
CREATE FUNCTION keep_plan(pool_pass, dist[], float8, float8, pool_pass) RETURNS pool_pass RETURN $5;
CREATE FUNCTION in_parts(plan pool_pass) RETURNS pool_pass LANGUAGE plpgsql AS $$
DECLARE
    whole pool_pass;
    bytes bigint;
BEGIN
    SELECT _pool_pass_merge(part), sum(octet_length(part::text)) INTO whole, bytes
    FROM (SELECT one_part(components, y, 1, plan) FROM spread GROUP BY shard) AS parts (part);
    INSERT INTO sent VALUES (bytes, octet_length(whole::text));
    RETURN whole;
END $$;
CREATE AGGREGATE _pool_pass(dist[], float8, float8, pool_pass) (STYPE = pool_pass, SFUNC = keep_plan, FINALFUNC = in_parts);
SELECT pg_temp.agrees(pool_fit_table('spread'), blp_fit(components, y), 'in 32 parts, with no shard key') FROM spread;
SELECT cmp_ok(max(bytes), '<', 3 * max(merged_bytes), 'together they send little more than one sample') FROM sent;
CREATE TABLE sent_without_key AS TABLE sent;
TRUNCATE sent;
CREATE VIEW keyed AS SELECT *, 0 AS key FROM spread;
SELECT pool_fit_table('keyed', shard_key => 'key') AS model \gset
SELECT cmp_ok((SELECT max(bytes) FROM sent_without_key), '<=', (SELECT max(bytes) FROM sent), 'and no more than with a key');

SELECT * FROM finish();
ROLLBACK;
