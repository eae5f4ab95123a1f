-- What pool_fit_table and its state say about bad input.
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on

CREATE TABLE table_cases (shard integer, components dist[], y float8);
INSERT INTO table_cases VALUES (1, '{"normal(0,1)"}', 0), (2, '{"normal(0,1)","normal(1,1)"}', 0);

SELECT pool_fit_table('pg_class');
SELECT pool_fit_table('table_cases', 'bma');
SELECT pool_fit_table('table_cases', 'tlp', '{"symmetric": true}');
SELECT pool_fit_table('table_cases', shard_key => 'region');

-- Rows that disagree, in one part and in two.
SET enable_hashagg = off;
SELECT pool_fit_table('table_cases');
SELECT pool_fit_table('table_cases', shard_key => 'shard');
UPDATE table_cases SET components = ARRAY[dist_named('a', dist_uniform(1, 2))] WHERE shard = 2;
SELECT pool_fit_table('table_cases', shard_key => 'shard');
UPDATE table_cases SET y = 'NaN';
SELECT pool_fit_table('table_cases');

SET pool.report_progress = on;
UPDATE table_cases SET components = ARRAY[dist_uniform(0, 2)], y = 2 * shard - 1;
SELECT pool_summary(pool_fit_table('table_cases', 'tlp', shard_key => 'shard'));
DROP TABLE table_cases;

CREATE TEMP TABLE plans AS
SELECT '{"version": 1, "method": "tlp", "options": {}, "n": 0, "n_skipped": 0, "n_impossible": 0,
         "total_weight": 0, "appearances": [], "rarity": [1, 1], "x": [0.5, 0.5], "unit": 1,
         "budget": 0, "threshold": 0, "draws": []}'::jsonb AS plan;
SELECT plan::text::pool_pass FROM plans;
SELECT (plan || '{"version": 2}')::text::pool_pass FROM plans;
SELECT (plan || '{"n": -1}')::text::pool_pass FROM plans;
SELECT (plan || '{"x": [1]}')::text::pool_pass FROM plans;
SELECT (plan || '{"budget": 1e12}')::text::pool_pass FROM plans;
SELECT (plan || '{"draws": [[1, 1, 0, 1, "normal(0,-1)"]]}')::text::pool_pass FROM plans;
SELECT _pool_pass('{"normal(0,1)"}', 0, 1, plan::text::pool_pass) FROM plans;
SELECT _pool_pass_combine(plan::text::pool_pass, (plan || '{"x": [1, 0]}')::text::pool_pass) FROM plans;
